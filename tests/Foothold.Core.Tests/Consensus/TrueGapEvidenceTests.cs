using Foothold.Core.Consensus;
using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Consensus;

public sealed class TrueGapEvidenceTests
{
    private static readonly Moments Gaps = Moments.Of([1.0, 2, 3, 2, 1, 2, 3, 2]);

    [Theory]
    [InlineData(7, 0.0125, 2.8412)]
    [InlineData(30, 0.001, 3.3852)]
    [InlineData(1, 0.05, 6.3138)]
    public void Student_GivesThePublishedQuantiles(int freedom, double tail, double quantile) =>
        Assert.Equal(quantile, Statistics.Student(freedom, tail), 1e-4);

    [Fact]
    public void Moments_AddUp()
    {
        var joined = Moments.Of([1.0, 2, 3]).With(Moments.Of([2.0, 1, 2, 3, 2]));

        Assert.Equal(2, joined.Mean, 1e-12);
        Assert.Equal(4.0 / 7, joined.Variance, 1e-12);
    }

    [Fact]
    public void ASecondLook_AtTheSameFigures_ClaimsLess()
    {
        var first = TrueGapEvidence.Below(100).AfterReplicates(Gaps);
        var second = (TrueGapEvidence.Below(100) with { ReplicateSets = 1 }).AfterReplicates(Gaps);

        Assert.Equal(2 + (2.8412 * Math.Sqrt(4.0 / 7 / 8)), first.Limit, 1e-4);
        Assert.InRange(second.Limit, first.Limit + 0.1, 4);
    }

    [Fact]
    public void ANewWinner_TakesOffTheLimit_OnlyWhatItsLeadIsSureToBe()
    {
        var race = RaceTally.Empty(2);
        for (var future = 0; future < 100; future++)
        {
            race.Add([50, 50 + (future % 2 * 4)]);
        }

        var after = new TrueGapEvidence(Ceiling: 100, Floor: 49, Limit: 5).AfterRace(race, race.Winner(1), look: 1);

        Assert.Equal(52, after.Scores.Mean, 1e-9);
        Assert.InRange(after.Limit, 3.5, 3.8);
    }
}
