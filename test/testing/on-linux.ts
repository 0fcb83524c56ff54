/** For tests that need `prlimit` or `/proc`. Elsewhere jest reports them as skipped. */
export const onLinux = process.platform === 'linux' ? it : it.skip;
