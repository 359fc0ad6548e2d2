using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>A parameter that is not known, and all values with it at each end of its range.</summary>
internal sealed record DoubtValues(string Parameter, double Low, double High, double[] AtLow, double[] AtHigh);

/// <summary>Sets of parameters that stand for what is not known, as numbers that can be stored.</summary>
internal sealed record ParameterDraws(double[] Central, double[][] Draws, DoubtValues[] Doubts)
{
    public const int Most = 256;
    private const int Fewest = 16;

    // Each set has its own tables of links, which take about 24 bytes a link and as much as 20 links for a patch.
    private const double MostLinks = 24e6;

    /// <summary>How many sets a landscape has room for. It is a power of two.</summary>
    /// <param name="tables">How many tables of links each set needs.</param>
    public static int CountFor(Landscape landscape, SpreadModel central, int tables = 1)
    {
        var dispersal = Dispersal.Of(landscape, central);
        var room = MostLinks / tables / (dispersal.Patches * (dispersal.UsualLinks() + 20));
        return 1 << int.Log2((int)Math.Clamp(room, Fewest, Most));
    }

    /// <summary>
    /// A Latin hypercube in mirrored pairs: each coordinate has one point in the middle of each of as many equal parts
    /// of 0 to 1. It stands for a distribution as a grid would, so it does not depend on the seed.
    /// </summary>
    public static double[][] Shares(int count, int coordinates)
    {
        var random = new SplitMix((ulong)count);
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[coordinates])];
        for (var coordinate = 0; coordinate < coordinates; coordinate++)
        {
            int[] parts = [.. Enumerable.Range(0, count / 2)];
            random.Shuffle<int>(parts);
            foreach (var (pair, part) in parts.Index())
            {
                var side = random.NextBelow(2);
                points[(2 * pair) + side][coordinate] = (part + 0.5) / count;
                points[(2 * pair) + 1 - side][coordinate] = 1 - ((part + 0.5) / count);
            }
        }

        return points;
    }

    /// <summary>For parameters that are numbers or ranges, which are drawn independently.</summary>
    public static ParameterDraws OfRanges(
        IReadOnlyList<string> names,
        IReadOnlyList<ParameterSetting> settings,
        int count
    )
    {
        double[] central = [.. settings.Select(setting => setting.Middle)];
        double[] With(int i, double value) => [.. central.Select((middle, other) => other == i ? value : middle)];
        double[] At(double[] shares) =>
            [.. settings.Zip(shares, (setting, share) => setting.Low + (share * (setting.High - setting.Low)))];

        var ranges = settings.Index().Where(one => one.Item.IsRange);
        return new(
            central,
            Array.ConvertAll(Shares(count, settings.Count), At),
            [
                .. ranges.Select(one => new DoubtValues(
                    names[one.Index],
                    one.Item.Low,
                    one.Item.High,
                    With(one.Index, one.Item.Low),
                    With(one.Index, one.Item.High)
                )),
            ]
        );
    }

    public SpreadModel ToModel(Func<double[], SpreadModel> build) =>
        Doubts.Length == 0
            ? build(Central)
            : new UncertainModel(
                build(Central),
                [.. Draws.Select(build)],
                [
                    .. Doubts.Select(doubt => new Doubt(
                        doubt.Parameter,
                        doubt.Low,
                        doubt.High,
                        build(doubt.AtLow),
                        build(doubt.AtHigh)
                    )),
                ]
            );
}
