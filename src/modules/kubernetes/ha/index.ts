import { balancerService } from './balancer-service.ts';
import { joinControlPlane, prepareControlPlane } from './join.ts';
import { leaveBalancer, retireBalancer } from './retire-balancer.ts';

export const haModules = [balancerService, joinControlPlane, prepareControlPlane, leaveBalancer, retireBalancer];
