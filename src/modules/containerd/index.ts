import type { Module } from '../module.ts';
import { containerdContainer } from './containers/container.ts';
import { containerdImage } from './images/image.ts';
import { pruneModules } from './prune/index.ts';
import { registryHosts } from './registries/registry-hosts.ts';
import { runtimeClasses } from './runtimes/runtime-classes.ts';
import { runtimeHandlers } from './runtimes/runtime-handlers.ts';
import { containerdTuning } from './spec/tuning.ts';

export const containerdModules: readonly Module[] = [
  ...pruneModules,
  containerdContainer,
  containerdImage,
  runtimeClasses,
  runtimeHandlers,
  containerdTuning,
  registryHosts,
];
