export * from './aggregate';
export * from './entry';
export * from './entry-id';
export * from './facts';
export * from './holder';
export * from './market';
export * from './risk';
export * from './rules';
