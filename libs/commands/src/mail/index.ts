export * from './resend-mail';
export * from './send-test-mail';
