namespace Foothold.Core.Landscapes;

/// <summary>How far a model carries its species.</summary>
internal static class Reach
{
    private const int MostProbes = 48;
    private const double Share = 0.9;

    /// <summary>The straight-line metres within which nine colonies in ten are founded. Null if none ever is.</summary>
    public static double? Of(Landscape landscape, SpreadModel model)
    {
        var patches = landscape.Patches;
        var dispersal = Dispersal.Of(landscape, model);
        var lived = Enumerable.Range(0, patches.Count).Where(patch => patches[patch].Habitat > 0).ToList();
        var stride = (lived.Count / MostProbes) + 1;
        var links = lived.Where((_, place) => place % stride == 0).SelectMany(LinksFrom).ToList();
        links.Sort((one, other) => one.Metres.CompareTo(other.Metres));
        var left = Share * links.Sum(link => link.Chance);
        foreach (var (metres, chance) in links)
        {
            left -= chance;
            if (left <= 0)
            {
                return metres;
            }
        }

        return null;

        IEnumerable<(double Metres, double Chance)> LinksFrom(int from) =>
            dispersal
                .Near(from)
                .Concat(lived.Select(to => new LinkChance(from, to, dispersal.Far(from, to))))
                .Where(link => link.To != from && link.Probability > 1e-7)
                .Select(link => (patches[from].Position.DistanceTo(patches[link.To].Position), link.Probability));
    }
}
