using Foothold.Core.Consensus;
using Foothold.Core.Landscapes;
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
        var known = TrueGapEvidence.Below(100) with { Scores = Moments.Of(Enumerable.Repeat(50.0, 5000)) };

        var first = known.AfterReplicates(Gaps, samples: 500);
        var second = (known with { ReplicateSets = 1 }).AfterReplicates(Gaps, samples: 500);

        Assert.InRange(first.Limit, 2.5, 3);
        Assert.InRange(second.Limit, first.Limit + 0.1, 4);
    }

    [Fact]
    public void Replicates_ThatSawNoGap_LeaveRoomForAPrizeThatTheyCouldHaveMissed()
    {
        // A prize of 250,000 in one future of 10,000 makes a gap of 15, and 384 futures miss it 96 times in 100.
        var known = TrueGapEvidence.Below(250_000) with { Scores = Moments.Of(Enumerable.Repeat(10.0, 3000)) };

        Assert.True(known.AfterReplicates(Moments.Of(new double[8]), samples: 48).Limit >= 15);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(0.999)]
    public void TheFloor_OverManyRacesAmongEqualPlans_StaysBelowTheirTrueValue(double chanceOfLasting)
    {
        // Five plans are each worth 100 if the species lasts. Whichever is luckiest wins, so its scores flatter it.
        var random = new Random(1);
        var floors = Enumerable
            .Range(0, 400)
            .Select(_ =>
            {
                var evidence = TrueGapEvidence.Below(100);
                var highest = 0.0;
                for (var look = 1; look <= 6; look++)
                {
                    var race = RaceTally.Empty(5);
                    for (var future = 0; future < 8 << look; future++)
                    {
                        race.Add([
                            .. Enumerable.Range(0, 5).Select(_ => random.NextDouble() < chanceOfLasting ? 100.0 : 0),
                        ]);
                    }

                    evidence = evidence.AfterRace(race, race.Winner(1), look);
                    highest = Math.Max(highest, evidence.Floor);
                }

                return highest;
            })
            .Order()
            .ToList();

        // The races have 1% of the risk.
        Assert.True(floors[^5] <= 100 * chanceOfLasting, $"{floors[^5]}");
        Assert.True(floors[200] >= 75 * chanceOfLasting, $"{floors[200]}");
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.01)]
    [InlineData(0.001)]
    public void TheCeiling_OverManyLooks_StaysAboveARivalThatVariesMoreThanTheBestPlan(double chance)
    {
        // The best plan is sure of 10, and the cuts are aimed at it. A rival wins a prize that makes it worth 11.
        var prize = 11 / chance;
        var random = new Random(2);
        var market = new Market(new Landscape([], [new Parcel("sure", 1), new Parcel("rival", 1)]), 1);
        var ceilings = Enumerable
            .Range(0, 400)
            .Select(_ =>
            {
                var evidence = TrueGapEvidence.Below(prize) with { Scores = Moments.Of([10.0, 10]) };
                var cuts = new PooledCuts(RelaxedPoint.Even(market), new LinearCut(0, [0, 0]));
                for (var look = 1; look <= 7; look++)
                {
                    double[] won =
                    [
                        .. Enumerable.Range(0, 16 << look).Select(_ => random.NextDouble() < chance ? prize : 0),
                    ];
                    var batch = new CutBatch(
                        new(0, [10, (float)won.Average()]),
                        cuts.Point,
                        new(won.Length, 10, 0),
                        0,
                        0
                    )
                    {
                        Attainable = Moments.Of(won.Select(value => 10 + value)),
                    };
                    cuts = cuts.With([batch], null);
                    evidence = evidence.AfterCuts(cuts, cuts.Cut.Maximum(market), look);
                }

                return evidence.Ceiling;
            })
            .Order()
            .ToList();

        // The ceiling has 1% of the risk.
        Assert.True(ceilings[4] >= 11, $"{ceilings[4]}");

        // Nor is it idle: it is usually within six standard errors and ten missed prizes of the last 2,048 futures.
        Assert.InRange(ceilings[200], 11, 11 + (prize * ((6 * Math.Sqrt(chance / 2048)) + (10.0 / 2048))));
    }

    [Fact]
    public void APlanAboveTheCeiling_LeavesWhatTheMapCanHold_AndNoGapOfZero()
    {
        var contradicted = TrueGapEvidence.Below(100).AfterCeiling(60).AfterFloor(65);
        var tooLow = TrueGapEvidence.Below(100).AfterFloor(65).AfterCeiling(60);

        Assert.Equal((100, 35), (contradicted.Ceiling, contradicted.Limit));
        Assert.Equal(contradicted, tooLow);
    }

    [Fact]
    public void AWinner_WhoseLeadIsSureToPassTheLimit_UndoesThatLimit()
    {
        var race = RaceTally.Empty(2);
        Enumerable.Range(0, 5000).ToList().ForEach(_ => race.Add([50, 60]));
        var before = TrueGapEvidence.Below(100).AfterFloor(49) with { Limit = 2 };

        Assert.InRange(before.AfterRace(race, winner: 1, look: 1).Limit, 40, 41);
    }
}
