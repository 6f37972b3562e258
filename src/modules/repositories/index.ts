import { aptKey } from './apt/apt-key.ts';
import { aptRepository } from './apt/apt-repository.ts';
import { deb822Repository } from './apt/deb822-repository.ts';
import { rpmKey } from './rpm/rpm-key.ts';
import { yumRepository } from './rpm/yum-repository.ts';

export const repositoryModules = [aptKey, aptRepository, deb822Repository, rpmKey, yumRepository];
