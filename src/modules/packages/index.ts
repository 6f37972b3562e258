import { alternatives } from './alternatives/alternatives.ts';
import { apt } from './apt/apt.ts';
import { dpkgSelections } from './apt/dpkg-selections.ts';
import { dnf } from './dnf/dnf.ts';
import { anyPackage } from './package.ts';
import { packageFacts } from './package-facts.ts';
import { pacman } from './pacman/pacman.ts';
import { pip } from './pip/pip.ts';

export const packageModules = [apt, dpkgSelections, dnf, pacman, anyPackage, packageFacts, pip, alternatives];
