using Foothold.Core.Landscapes;

namespace Foothold.Runs.Tests.Confidence;

/// <summary>The Markov chain over all sets of occupied patches. It shares no code with the simulators.</summary>
internal static class ExactChain
{
    /// <summary>By set of patches, a bit for each: its chance of being the one that is occupied at the horizon.</summary>
    public static double[] Run(Landscape landscape, LinksModel model, int[] plan, int years)
    {
        var open = landscape.ProtectedBy(plan);
        var chances = new double[1 << open.Length];
        chances[landscape.Patches.Select((patch, i) => open[i] && patch.Occupied ? 1 << i : 0).Sum()] = 1;
        for (var year = 0; year < years; year++)
        {
            var next = new double[chances.Length];
            foreach (var (set, chance) in chances.Index().Where(one => one.Item > 0))
            {
                var after = new double[chances.Length];
                after[0] = chance;
                for (var patch = 0; patch < open.Length; patch++)
                {
                    var empty = open[patch] ? ChanceEmpty(model, set, patch) : 1;
                    for (var before = 0; before < 1 << patch; before++)
                    {
                        after[before | (1 << patch)] = after[before] * (1 - empty);
                        after[before] *= empty;
                    }
                }

                next = [.. next.Zip(after, (sum, more) => sum + more)];
            }

            chances = next;
        }

        return chances;
    }

    /// <summary>The mean of the worst share of the futures.</summary>
    public static double Value(Landscape landscape, double[] chances, double share = 1)
    {
        double WeightOf(int set) => landscape.Patches.Where((_, patch) => Has(set, patch)).Sum(patch => patch.Weight);
        var left = share;
        var sum = 0.0;
        foreach (var set in Enumerable.Range(0, chances.Length).OrderBy(WeightOf))
        {
            var taken = share == 1 ? chances[set] : Math.Min(left, chances[set]);
            sum += taken * WeightOf(set);
            left -= taken;
        }

        return sum / share;
    }

    private static bool Has(int set, int patch) => ((set >> patch) & 1) == 1;

    private static double ChanceEmpty(LinksModel model, int set, int patch) =>
        model
            .Links.Where(link => link.To == patch && Has(set, link.From))
            .Aggregate((1 - model.Background) * (Has(set, patch) ? model.Extinction[patch] : 1), (chance, link) =>
                chance * (1 - link.Probability)
            );
}
