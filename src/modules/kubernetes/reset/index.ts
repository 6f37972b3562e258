import { checkReset } from './check-reset.ts';
import { resetNetwork } from './network.ts';
import { resetPods } from './pods.ts';
import { purgeRuntime } from './purge-runtime.ts';
import { resetState } from './state.ts';
import { uninstall } from './uninstall.ts';

export const resetModules = [checkReset, purgeRuntime, resetNetwork, resetPods, resetState, uninstall];
