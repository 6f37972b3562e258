import { Float } from '../../template/value.ts';
import { type Facts, fields, type Snapshot } from './snapshot.ts';

/** Facts, and their files in /sys/class/dmi/id. */
export const DMI_FILES = {
  bios_date: 'bios_date',
  bios_vendor: 'bios_vendor',
  bios_version: 'bios_version',
  board_name: 'board_name',
  board_serial: 'board_serial',
  board_vendor: 'board_vendor',
  chassis_asset_tag: 'chassis_asset_tag',
  chassis_vendor: 'chassis_vendor',
  product_name: 'product_name',
  product_serial: 'product_serial',
  product_uuid: 'product_uuid',
  product_version: 'product_version',
  system_vendor: 'sys_vendor',
};

export function hardwareFacts(snapshot: Snapshot): Facts {
  const dmi = Object.entries(DMI_FILES).map(([fact, file]) => [
    fact,
    snapshot.file(`/sys/class/dmi/id/${file}`) || 'NA',
  ]);
  const [one, five, fifteen] = snapshot
    .file('/proc/loadavg')
    .split(' ')
    .map((load) => new Float(Number(load)));
  return {
    ...Object.fromEntries(dmi),
    ...memoryFacts(snapshot),
    ...processorFacts(snapshot),
    uptime_seconds: Number.parseInt(snapshot.file('/proc/uptime'), 10),
    loadavg: { '1m': one, '5m': five, '15m': fifteen },
  };
}

function memoryFacts(snapshot: Snapshot): Facts {
  const info = fields(snapshot.file('/proc/meminfo'), ':');
  const megabytes = (name: string) => Math.floor(Number.parseInt(info[name] ?? '0', 10) / 1024);
  const usage = (total: number, free: number) => ({ total, free, used: total - free });
  const real = usage(megabytes('MemTotal'), megabytes('MemFree'));
  const swap = usage(megabytes('SwapTotal'), megabytes('SwapFree'));
  const { free, used } = usage(real.total, real.free + megabytes('Cached') + megabytes('Buffers'));
  return {
    memtotal_mb: real.total,
    memfree_mb: real.free,
    swaptotal_mb: swap.total,
    swapfree_mb: swap.free,
    memory_mb: { real, nocache: { free, used }, swap: { ...swap, cached: megabytes('SwapCached') } },
  };
}

function processorFacts(snapshot: Snapshot): Facts {
  const blocks = snapshot.file('/proc/cpuinfo').split('\n\n');
  const processors = blocks.map((block) => fields(block, ':')).filter((each) => each.processor !== undefined);
  // Where the kernel names no sockets, as on ARM, each processor counts as one.
  const sockets = new Set(processors.map((each) => each['physical id'] ?? each.processor));
  const cores = Number(processors[0]?.['cpu cores'] ?? 1);
  return {
    processor: processors.flatMap((each) => [each.processor, each.vendor_id, each['model name']].filter(Boolean)),
    processor_count: sockets.size,
    processor_cores: cores,
    processor_threads_per_core: Math.ceil(Number(processors[0]?.siblings ?? cores) / cores),
    processor_vcpus: processors.length,
    processor_nproc: usableProcessors(snapshot) || processors.length,
  };
}

function usableProcessors(snapshot: Snapshot): number {
  const mask = fields(snapshot.file('/proc/self/status'), ':').Cpus_allowed ?? '0';
  return BigInt(`0x${mask.replaceAll(',', '')}`)
    .toString(2)
    .replaceAll('0', '').length;
}
