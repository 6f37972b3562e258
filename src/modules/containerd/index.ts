import type { Module } from '../module.ts';
import { registryHosts } from './registries/registry-hosts.ts';
import { containerdTuning } from './spec/tuning.ts';

export const containerdModules: readonly Module[] = [containerdTuning, registryHosts];
