/** Keeps one thing that is costly to make for its next user on this thread. Users that overlap each get their own. */
export class Spare<Thing> {
  private kept: Thing | undefined;

  constructor(private readonly make: () => Thing) {}

  take(): Thing {
    const thing = this.kept ?? this.make();
    this.kept = undefined;
    return thing;
  }

  /** The giver must not use it afterwards. */
  giveBack(thing: Thing | undefined): void {
    this.kept ??= thing;
  }
}
