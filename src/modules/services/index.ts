import { service } from './service.ts';
import { serviceFacts } from './service-facts.ts';
import { systemd } from './systemd.ts';

export const serviceModules = [systemd, service, serviceFacts];
