namespace Foothold.Core.Tests.Validation;

public sealed class RaceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(600)]
    public void Score_MatchesFollowingEachPlanAlone(int lanes)
    {
        var world = new SmallWorld(lanes, 140, 30);
        var (futures, random) = (world.Futures(1), new Random(lanes));
        int[][] plans =
        [
            .. Enumerable
                .Range(0, lanes)
                .Select(_ => Enumerable.Range(1, 29).Where(_ => random.Next(2) == 0).ToArray()),
        ];

        var scores = world.Score(futures, 6, plans, 7, 4, CancellationToken.None);

        Assert.Equal(
            plans.Select(plan =>
                Enumerable.Range(7, 4).Select(sample => world.Weigh(world.Follow(futures, plan, sample, 6))).ToArray()
            ),
            scores
        );
        Assert.Contains(scores[^1], score => score > 0);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(100, 1)]
    public void Score_WhenStopped_ReturnsOneSample(int count, int expected)
    {
        var world = new SmallWorld(1, 20, 5);

        var scores = world.Score(
            world.Futures(1),
            3,
            [
                [1],
                [2],
            ],
            0,
            count,
            new CancellationToken(true)
        );

        Assert.Equal([expected, expected], scores.Select(series => series.Length));
    }
}
