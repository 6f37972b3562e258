import type { Module } from '../module.ts';
import { registryHosts } from './registries/registry-hosts.ts';

export const containerdModules: readonly Module[] = [registryHosts];
