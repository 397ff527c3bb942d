import { Refusal } from '@ajuste/calendar';
import { fields } from '@ajuste/positions';
import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { z } from 'zod';
import type { Caller } from '../api/types';
import { HttpError } from '../http-error';
import type { OidcSettings } from '../settings';

/** Public-key algorithms alone: with HS256 whoever knows the published key could sign. */
const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];
const CLOCK_TOLERANCE_SECONDS = 5;
const DISCOVERY_TIMEOUT_MS = 5000;
/** Of several roles in one claim, the first here counts. Whoever is a member stays within that member. */
const PRECEDENCE = ['member', 'operator', 'auditor'] as const;

const discovery = z.object({ issuer: z.string(), jwks_uri: z.string() });

function trustedUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const local = url?.protocol === 'http:' && ['127.0.0.1', '[::1]', 'localhost'].includes(url.hostname);
  if (url?.protocol === 'https:' || local) return url;
  throw new Refusal(`The OIDC address ${text} must be an https URL`);
}

/** Checks the JWTs of one provider. It is first asked for its keys when one of its tokens comes. */
export class Oidc {
  readonly #configuration: URL;
  #keys: Promise<JWTVerifyGetKey> | undefined;

  constructor(private readonly settings: OidcSettings) {
    this.#configuration = trustedUrl(`${settings.issuer.replace(/\/$/, '')}/.well-known/openid-configuration`);
  }

  async callerOf(jwt: string): Promise<Caller> {
    const { issuer, audience, roleClaim, memberClaim } = this.settings;
    let claims: JWTPayload;
    try {
      ({ payload: claims } = await jwtVerify(jwt, this.#key, {
        issuer,
        audience,
        algorithms: ALGORITHMS,
        requiredClaims: ['exp', 'sub'],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      }));
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new HttpError(`The JWT is not valid: ${(error as Error).message}`, 'unauthenticated');
    }

    const subject = fields.name.safeParse(claims.sub).data;
    if (subject === undefined)
      throw new HttpError('The JWT is not valid: its subject is not a name', 'unauthenticated');
    const role = PRECEDENCE.find((name) => [claims[roleClaim]].flat().includes(name));
    if (!role) throw new HttpError(`The JWT's ${roleClaim} claim is none of ${PRECEDENCE.join(', ')}`, 'forbidden');
    const member = role === 'member' ? fields.name.safeParse(claims[memberClaim]).data : null;
    if (member === undefined) throw new HttpError(`A member's JWT needs ${memberClaim}, as text`, 'forbidden');
    return { name: `oidc ${subject}`, role, member };
  }

  /** A key that the provider does not have is the token's fault. Any other failure is the provider's. */
  readonly #key: JWTVerifyGetKey = async (header, token) => {
    try {
      const keys = await (this.#keys ??= this.#discover().catch((error: unknown) => {
        this.#keys = undefined;
        throw error;
      }));
      return await keys(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      throw new Refusal(`Cannot get the keys of ${this.settings.issuer}: ${(error as Error).message}`, 'unavailable');
    }
  };

  async #discover(): Promise<JWTVerifyGetKey> {
    const signal = AbortSignal.timeout(DISCOVERY_TIMEOUT_MS);
    const response = await fetch(this.#configuration, { signal, redirect: 'error' });
    if (!response.ok) throw new Error(`its configuration answered with status ${response.status}`);
    const { issuer, jwks_uri } = discovery.parse(await response.json());
    if (issuer !== this.settings.issuer) throw new Error(`it calls itself ${issuer}`);
    return createRemoteJWKSet(trustedUrl(jwks_uri));
  }
}
