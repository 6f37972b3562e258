import { firewalld } from './firewalld/firewalld.ts';
import { iptables } from './iptables/iptables.ts';
import { ufw } from './ufw/ufw.ts';

export const firewallModules = [firewalld, iptables, ufw];
