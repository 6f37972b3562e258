import { defineModule } from '../module.ts';
import { list, text } from '../types.ts';

export const groupBy = defineModule({
  name: 'group_by',
  summary: 'Puts the host in a group for the rest of the run.',
  keepsOrder: true,
  parameters: () => ({
    key: text().refine(Boolean, 'must not be empty').describe("The group's name; a space becomes a dash."),
    parents: list(text()).default(['all']).describe('The groups above it.'),
  }),

  async run({ key, parents }, { fleet }) {
    const [group = '', ...above] = [key, ...parents].map((name) => name.replaceAll(' ', '-'));
    return { changed: fleet.addToGroup(group, above), add_group: group, parent_groups: above };
  },
});
