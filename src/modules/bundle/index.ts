import { kubeadmImages } from './kubeadm-images.ts';
import { loadImages } from './load-images.ts';
import { podNetworkImages } from './pod-network-images.ts';

export const bundleModules = [kubeadmImages, loadImages, podNetworkImages];
