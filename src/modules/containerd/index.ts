import type { Module } from '../module.ts';
import { containerdImage } from './images/image.ts';
import { registryHosts } from './registries/registry-hosts.ts';
import { runtimeClasses } from './runtimes/runtime-classes.ts';
import { runtimeHandlers } from './runtimes/runtime-handlers.ts';
import { containerdTuning } from './spec/tuning.ts';

export const containerdModules: readonly Module[] = [
  containerdImage,
  runtimeClasses,
  runtimeHandlers,
  containerdTuning,
  registryHosts,
];
