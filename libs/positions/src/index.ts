export * from './entry';
export * from './entry-id';
export * from './facts';
export * from './holder';
