namespace Foothold.Core.Simulation;

/// <summary>Some plans on the same futures, so that the luck they share cancels out.</summary>
/// <param name="Values">By plan, measure and future.</param>
internal sealed record Race(double[][][] Values)
{
    public static Race None { get; } = new([]);

    public int Futures => Values is [[var first, ..], ..] ? first.Length : 0;

    /// <summary>On <paramref name="count"/> futures. If it is stopped, on fewer, but on one at least.</summary>
    public static Race Run(
        SiteMap map,
        int horizon,
        IReadOnlyList<int[]> plans,
        FutureSeries futures,
        int count,
        Effort effort
    )
    {
        var pass = new ScoringPass(map, horizon, plans, effort);
        var latest = new double[plans.Count * map.Measures];
        var series = Array.ConvertAll(latest, _ => new double[count]);
        var done = 0;
        for (; done < count && (done == 0 || !effort.Stopped); done++)
        {
            pass.Run(futures.Next(), latest);
            for (var i = 0; i < latest.Length; i++)
            {
                series[i][done] = latest[i];
            }
        }

        return new([.. series.Select(values => values[..done]).Chunk(map.Measures)]);
    }

    /// <summary>The futures of some races of the same plans, one after another. A null has none.</summary>
    public static Race Join(IEnumerable<Race?> parts)
    {
        Race[] run = [.. parts.OfType<Race>().Where(part => part.Futures > 0)];
        return (run.FirstOrDefault() ?? None).Select(
            (plan, measure) => [.. run.SelectMany(part => part.Values[plan][measure])]
        );
    }

    public Race First(int futures) => Select((plan, measure) => Values[plan][measure][..futures]);

    private Race Select(Func<int, int, double[]> seriesOf) =>
        new([.. Values.Select((measures, plan) => measures.Select((_, measure) => seriesOf(plan, measure)).ToArray())]);
}
