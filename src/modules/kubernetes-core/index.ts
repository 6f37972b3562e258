import { helm } from './helm/helm.ts';
import { helmRepository } from './helm/helm-repository.ts';
import { k8s } from './objects/k8s.ts';
import { k8sInfo } from './objects/k8s-info.ts';

export const kubernetesCoreModules = [helm, helmRepository, k8s, k8sInfo];
