using Foothold.Core.Decomposition;

namespace Foothold.Core.Tests.Decomposition;

public sealed class StepTests
{
    [Fact]
    public void PaperStep_IsUpdate18WithStep22()
    {
        // Two samples vote (1,1) and (1,0). The gap is 3 and Σy² is 3, so the paper's step is 1; ours are twice its
        // multipliers.
        var moved = PaperStep.Take(Answered([1, 1], [0, 1], [0]), [1, 1], target: 7);

        Assert.Equal(
            [
                [0, 1],
                [0, -1],
            ],
            moved!.Multipliers
        );
    }

    [Fact]
    public void PaperStep_WithNothingBought_CannotMove() =>
        Assert.Null(PaperStep.Take(Answered([1, 1], [], []), [1, 1], target: 7));

    [Fact]
    public void ProximalStep_KeepsTheWeightedSumAtZero_AndChargesWhatAClusterAloneWants()
    {
        double[] weights = [3, 1, 2];

        var moved = ProximalStep.Take(Answered(weights, [0], [1], [0, 1]), weights, target: 7)!;

        Assert.All(DualState.Mean(moved.Multipliers, weights), sum => Assert.Equal(0, sum, 1e-12));
        Assert.True(moved.Multipliers[1][1] > 0 && moved.Multipliers[1][0] < 0);
        Assert.True(moved.Expected < 10);
    }

    [Fact]
    public void ProximalStep_WhenAllAgree_CannotMove() =>
        Assert.Null(ProximalStep.Take(Answered([1, 1], [0], [0]), [1, 1], target: 10));

    [Fact]
    public void With_SumsBounds_NeverValues()
    {
        var dual = DualState
            .Starting(
                [
                    [0],
                    [0],
                ],
                [1, 3]
            )
            .With([new Answer(8, [new Proposal(Point.Ones([0]), 5)]), new Answer(4, [])], [1, 3]);

        Assert.Equal(5, dual.Latest);
    }

    [Theory]
    [InlineData(104.0, true, null)]
    [InlineData(106.0, true, "stalled")]
    [InlineData(110.0, false, null)]
    public void EndOfIterations_HandsOverUnlessTheGapHalves(double bound, bool canClose, string? reason) =>
        Assert.Equal(
            reason,
            StoppingRules.EndOfIterations(
                [new("start", 0, 100, 110, 0), new("iterate", 1, 100, bound, 0)],
                new SolveSettings(Method.Dd, 0),
                canClose
            )
        );

    [Theory]
    [InlineData(11, null, null)]
    [InlineData(12, null, "stalled")]
    [InlineData(12, 13, null)]
    [InlineData(13, 13, "iterationLimit")]
    public void EndOfIterations_WithNoClosing_WaitsLonger(int iterations, int? most, string? reason) =>
        Assert.Equal(
            reason,
            StoppingRules.EndOfIterations(
                [.. Enumerable.Range(0, iterations + 1).Select(i => new IterationRecord("iterate", i, 100, 110, 0))],
                new SolveSettings(Method.Dd, 0) { MaxIterations = most },
                canClose: false
            )
        );

    [Fact]
    public void Dissimilar_PairsUnlikeSamples() =>
        Assert.Equal(
            [
                [0, 3],
                [1, 2],
            ],
            Clustering.Dissimilar(4, 2, (one, other) => one % 2 == other % 2 ? 0 : 9)
        );

    [Fact]
    public void Random_UsesEachSampleOnce_InEvenClusters()
    {
        var clusters = Clustering.Random(10, 4, seed: 1);

        Assert.Equal([4, 3, 3], clusters.Select(cluster => cluster.Length));
        Assert.Equal(Enumerable.Range(0, 10), clusters.SelectMany(cluster => cluster).Order());
    }

    private static DualState Answered(double[] weights, params int[][] votes) =>
        DualState
            .Starting([.. weights.Select(_ => new double[2])], weights)
            .With([.. votes.Select(vote => new Answer(10, [new Proposal(Point.Ones(vote), 10)]))], weights);
}
