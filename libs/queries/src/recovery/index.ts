export * from './open-recovery-link';
