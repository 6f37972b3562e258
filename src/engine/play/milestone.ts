/** Something that happens once, and can be waited for. */
export class Milestone {
  reach = () => {};
  readonly reached = new Promise<void>((resolve) => {
    this.reach = resolve;
  });
}
