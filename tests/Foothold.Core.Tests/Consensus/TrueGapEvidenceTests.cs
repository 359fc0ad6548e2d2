using Foothold.Core.Consensus;
using Foothold.Core.Relaxation;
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

    [Fact]
    public void Races_ShareOnePercentAmongLooksAndPlans()
    {
        var race = RaceTally.Empty(2);
        Enumerable.Range(0, 8).ToList().ForEach(future => race.Add([50 + future, 60 + (2 * future)]));
        var before = new TrueGapEvidence(Ceiling: 100, Floor: 49, Limit: 51) { Scores = Gaps };
        var risk = 0.01 / (3 * 4) / 4;

        var won = before.AfterRace(race, winner: 1, look: 3);
        var held = before.AfterRace(race, winner: 0, look: 3);

        Assert.Equal(49 + 13.5 - race.Leads[1].Margin(risk), won.Floor, 1e-9);
        Assert.Equal(100 - won.Floor, won.Limit, 1e-9);
        Assert.Equal((49, 51, 16), (held.Floor, held.Limit, held.Scores.Count));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(7)]
    public void Validation_OnEnoughFutures_RaisesTheFloorToBelowItsMean(int futures)
    {
        var scores = new Moments(futures, 80, 28);

        var after = TrueGapEvidence.Below(100).AfterValidation(scores);

        // 3.4995 is Student's t for 0.5% and 7 degrees of freedom.
        var floor = futures < 8 ? 0 : 80 - (3.4995 * Math.Sqrt(4.0 / 8)) - (80.0 / 8);
        Assert.Equal(floor, after.Floor, 1e-3);
        Assert.Equal(100 - floor, after.Limit, 1e-3);
    }

    [Fact]
    public void Cuts_LowerTheCeilingToTheirBound_PlusChance_PlusAFutureNotYetSeen()
    {
        var cuts = new PooledCuts(new([], [], 0, 0, 0), new(0, []))
        {
            Weight = 10,
            SquaredWeight = 4,
            Values = new(8, 50, 63),
        };
        var before = TrueGapEvidence.Below(100) with { Scores = new(2, 50, 16) };

        var after = before.AfterCuts(cuts, bound: 50, highest: 100, look: 1);

        Assert.Equal(50 + (3.4995 * Math.Sqrt(16.0 / 25)) + (50.0 / 25), after.Ceiling, 1e-3);
        Assert.Equal(before, before.AfterCuts(cuts with { SquaredWeight = 13 }, 50, 100, 1));
    }
}
