import type { Module } from '../module.ts';

export const containerdModules: readonly Module[] = [];
