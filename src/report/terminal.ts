export type Input = NodeJS.ReadableStream & { readonly isTTY?: boolean };

export type Output = NodeJS.WritableStream & {
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
};

const CI_VARIABLES = ['CI', 'CONTINUOUS_INTEGRATION', 'JENKINS_URL', 'TEAMCITY_VERSION', 'TF_BUILD'];
const SMALLEST = { columns: 20, rows: 5 };

/** Some CI systems give a job a pseudo-terminal, but nobody sits at it. */
export function isCi(env: NodeJS.ProcessEnv): boolean {
  return CI_VARIABLES.some((name) => env[name] && !isOff(env[name]));
}

export function canRedraw({ isTTY = false, columns = 0, rows = 0 }: Output, env: NodeJS.ProcessEnv): boolean {
  return isTTY && columns >= SMALLEST.columns && rows >= SMALLEST.rows && env.TERM !== 'dumb' && !isCi(env);
}

/** FORCE_COLOR comes before NO_COLOR, as in Node itself. */
export function wantsColor({ isTTY = false }: Output, env: NodeJS.ProcessEnv): boolean {
  if (env.FORCE_COLOR !== undefined) return !isOff(env.FORCE_COLOR);
  return isTTY && !env.NO_COLOR && env.TERM !== 'dumb';
}

function isOff(value: string): boolean {
  return /^(0|false)$/i.test(value);
}
