import { apt } from './apt/apt.ts';
import { dpkgSelections } from './apt/dpkg-selections.ts';
import { dnf } from './dnf/dnf.ts';
import { anyPackage } from './package.ts';
import { packageFacts } from './package-facts.ts';

export const packageModules = [apt, dpkgSelections, dnf, anyPackage, packageFacts];
