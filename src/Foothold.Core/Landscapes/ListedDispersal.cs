namespace Foothold.Core.Landscapes;

internal sealed class ListedDispersal(LinksModel model) : Dispersal(model.Extinction.Count, 0)
{
    private readonly ILookup<int, LinkChance> bySource = model.Links.ToLookup(link => link.From);

    public override double Survival(int patch)
    {
        var within = bySource[patch].Where(link => link.To == patch);
        return 1 - within.Aggregate(model.Extinction[patch], (lost, link) => lost * (1 - link.Probability));
    }

    // Ordered, so that the order of a file's rows does not change the cascades.
    public override LinkChance[] Near(int patch) =>
        [.. bySource[patch].Where(link => link.To != patch).OrderBy(link => link.To)];

    public override double Far(int from, int to) => 0;

    public override double Remoteness(int from, int to) => 0;
}
