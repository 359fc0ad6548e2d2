using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Tests.Cascades;

public sealed class SamplingTests
{
    // In a row, 400 m apart, so that a source has neighbours, a near tail and a far one.
    private static readonly Landscape Row = new(
        [
            .. Enumerable
                .Range(0, 30)
                .Select(i => new Patch($"t{i}", new Position(400 * i, 0), 5_000 * (1 + (i % 4)), 1, true, [0])),
        ],
        [new Parcel("p", 1)]
    );

    [Fact]
    public void Spread_Territorial_MatchesTheFormulaNearAndFar() =>
        AssertFrequencies(new TerritorialModel(800, 0.1, 0.0007, 0.29), to => to == 0 ? 0.71
            : to <= 2 ? 0.5
            : 0.1 * Math.Exp(-0.0007 * 400 * to));

    [Fact]
    public void Spread_ALoneNeighbour_IsCertain() =>
        AssertFrequencies(new TerritorialModel(400, 0, 0, 1), to => to == 1 ? 1 : 0);

    [Fact]
    public void Spread_Incidence_MatchesTheFormulaNearAndFar() =>
        AssertFrequencies(new IncidenceModel(1200, 0.6, 0.3, 0.5, 0.4, 0.2), to =>
            to == 0
                ? 1 - (0.4 / Math.Pow(0.5, 0.2))
                : 1
                    - Math.Exp(
                        -0.6 * Math.Pow(0.5, 0.3) * Math.Sqrt(0.5 * (1 + (to % 4))) * Math.Exp(-400.0 * to / 1200)
                    )
        );

    [Fact]
    public void Spread_Links_KeepsDirection_AndCountsALoopAsRecolonisation() =>
        AssertFrequencies(
            new LinksModel([new(0, 3, 0.25), new(5, 0, 1), new(0, 0, 0.5)], [.. Row.Patches.Select(_ => 0.6)]),
            to =>
                to switch
                {
                    0 => 0.7,
                    3 => 0.25,
                    _ => 0,
                }
        );

    [Fact]
    public void Spread_WithThousandsOfLinks_HasTheRightMean()
    {
        var model = new LinksModel(
            [.. Enumerable.Range(1, 2000).Select(to => new LinkChance(0, to, 0.4))],
            new double[2001]
        );
        var (futures, targets) = (new DrawnFutures(Dispersal.Of(Row, model), 1, SamplePurpose.Training), new int[2001]);

        Assert.Equal(801, Enumerable.Range(0, 100).Average(sample => futures.Spread(sample, 1, 0, targets)), 9.0);
    }

    [Fact]
    public void Draw_DependsOnSeedPurposeAndSampleAlone()
    {
        var first = Links(1, SamplePurpose.Training, 3);

        Assert.Equal(first, Links(1, SamplePurpose.Training, 0, 1, 3));
        Assert.NotEqual(first, Links(1, SamplePurpose.Training, 4));
        Assert.NotEqual(first, Links(2, SamplePurpose.Training, 3));
        Assert.NotEqual(first, Links(1, SamplePurpose.Validation, 3));

        static Link[] Links(long seed, SamplePurpose purpose, params int[] samples)
        {
            var sampler = new CascadeSampler(
                Row,
                new DrawnFutures(Dispersal.Of(Row, new TerritorialModel(800, 0.1, 0.0007, 0.29)), seed, purpose),
                3
            );
            return samples.Select(sampler.Draw).ToList()[^1].LinksInto(3).ToArray();
        }
    }

    [Fact]
    public void SplitMix_GivesThePublishedSequence()
    {
        var random = new SplitMix(1234567);

        Assert.Equal(
            [6457827717110365317UL, 3203168211198807973UL, 9817491932198370423UL],
            [random.Next(), random.Next(), random.Next()]
        );
    }

    private static void AssertFrequencies(SpreadModel model, Func<int, double> chance)
    {
        const int Draws = 400_000;
        var futures = new DrawnFutures(Dispersal.Of(Row, model), 1, SamplePurpose.Training);
        var (counts, targets, both) = (new int[30], new int[30], 0);
        for (var draw = 0; draw < Draws; draw++)
        {
            var live = targets[..futures.Spread(draw / 20, 1 + (draw % 20), 0, targets)];
            Array.ForEach(live, to => counts[to]++);
            both += live.Contains(1) && live.Contains(2) ? 1 : 0;
        }

        Assert.All(Enumerable.Range(0, 30), to => Near(chance(to), counts[to]));
        Near(chance(1) * chance(2), both);

        static void Near(double p, int count) =>
            Assert.Equal(p * Draws, count, (4.5 * Math.Sqrt(Draws * p * (1 - p))) + 0.5);
    }
}
