import type { Caller } from '../api/types';
import { HttpError } from '../http-error';
import type { OidcSettings } from '../settings';
import { Oidc } from './oidc';
import { callerOfToken } from './tokens';

export class Authenticator {
  readonly #oidc: Oidc | undefined;

  constructor(
    private readonly data: string,
    oidc?: OidcSettings,
  ) {
    this.#oidc = oidc && new Oidc(oidc);
  }

  /** Whom an Authorization header stands for, now. */
  async callerOf(header: string | undefined): Promise<Caller> {
    const token = /^Bearer +(\S+)$/i.exec(header ?? '')?.[1];
    if (token === undefined) throw new HttpError('Send the header "Authorization: Bearer TOKEN"', 'unauthenticated');
    if (this.#oidc && token.includes('.')) return this.#oidc.callerOf(token);
    const caller = callerOfToken(this.data, token);
    if (!caller) throw new HttpError('The token is not known, or has been revoked', 'unauthenticated');
    return caller;
  }
}
