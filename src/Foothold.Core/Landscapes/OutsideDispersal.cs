namespace Foothold.Core.Landscapes;

/// <summary>Adds the links from beyond the map, for which the landscape has its last patch.</summary>
/// <param name="within">Among the other patches.</param>
internal sealed class OutsideDispersal(Dispersal within, Landscape landscape, double background)
    : Dispersal(within.Patches + 1, within.FarLimit)
{
    private readonly int outside = within.Patches;

    public override double Survival(int patch) => patch == outside ? 1 : within.Survival(patch);

    public override LinkChance[] Near(int patch) =>
        patch == outside
            ?
            [
                .. Enumerable
                    .Range(0, outside)
                    .Select(to => new LinkChance(outside, to, background * landscape.Patches[to].Habitat)),
            ]
            : within.Near(patch);

    public override double Far(int from, int to) => from == outside || to == outside ? 0 : within.Far(from, to);

    public override double Remoteness(int from, int to) =>
        from == outside || to == outside ? 0 : within.Remoteness(from, to);
}
