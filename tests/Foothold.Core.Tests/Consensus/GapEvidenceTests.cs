using Foothold.Core.Consensus;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Consensus;

public sealed class GapEvidenceTests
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
        var known = GapEvidence.Below(100) with { Score = Sure(50, 5000) };

        var first = known.AfterReplicates(RiskShare.OfReplicates(1), Gaps, samples: 500);
        var second = known.AfterReplicates(RiskShare.OfReplicates(2), Gaps, samples: 500);

        Assert.InRange(first.Limit, 2.5, 3);
        Assert.InRange(second.Limit, first.Limit + 0.1, 4);
    }

    [Fact]
    public void Replicates_ThatSawNoGap_LeaveRoomForAPrizeThatTheyCouldHaveMissed()
    {
        // A prize of 250,000 in one future of 10,000 makes a gap of 15, and 384 futures miss it 96 times in 100.
        var known = GapEvidence.Below(250_000) with { Score = Sure(10, 3000) };

        Assert.True(
            known.AfterReplicates(RiskShare.OfReplicates(1), Moments.Of(new double[8]), samples: 48).Limit >= 15
        );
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
                var evidence = GapEvidence.Below(100);
                var highest = 0.0;
                for (var look = 1; look <= 6; look++)
                {
                    var race = RaceOf(5, 8 << look, _ => random.NextDouble() < chanceOfLasting ? 100 : 0);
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
                var evidence = GapEvidence.Below(prize) with { Score = Sure(10, 2) };
                var cuts = new PooledCuts(RelaxedPoint.Even(market), new LinearCut(0, [0, 0], 0), [1]);
                for (var look = 1; look <= 7; look++)
                {
                    double[] won =
                    [
                        .. Enumerable.Range(0, 16 << look).Select(_ => random.NextDouble() < chance ? prize : 0),
                    ];
                    var cut = new LinearCut(0, [10, (float)won.Average()], 10 + won.Average());
                    var attainable = Moments.Of(won.Select(value => 10 + value));
                    cuts = cuts.With([
                        new CutBatch(cut, cuts.Point, new([0], new([1], [])), new(won.Length, 10, 0), attainable),
                    ]);
                    var ceiling = cuts.UpperLimit(
                        cuts.Maximum(market),
                        [prize],
                        evidence.Score,
                        new Mean(),
                        RiskShare.OfCeiling(look)
                    );
                    evidence = evidence.AfterCeiling(ceiling);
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
        var contradicted = GapEvidence.Below(100).AfterCeiling(60).AfterFloor(65);
        var tooLow = GapEvidence.Below(100).AfterFloor(65).AfterCeiling(60);

        Assert.Equal((100, 35), (contradicted.Ceiling, contradicted.Limit));
        Assert.Equal(contradicted, tooLow);
    }

    [Fact]
    public void AWinner_WhoseLeadIsSureToPassTheLimit_UndoesThatLimit()
    {
        var race = RaceOf(2, 5000, plan => 50 + (10 * plan));
        var before = GapEvidence.Below(100).AfterFloor(49) with { Limit = 2 };

        Assert.InRange(before.AfterRace(race, winner: 1, look: 1).Limit, 40, 41);
    }

    [Fact]
    public void TheFloorOfARisk_StaysBelowItsTrueValue_WhereTheTailEndsAtAJump()
    {
        // The species is lost in 18 futures of 100, so the worst fifth is worth a tenth of the rest.
        var random = new Random(3);
        Standings Next(int look) => RaceOf(3, 32 << look, _ => random.NextDouble() < 0.18 ? 0 : 100, new TailMean(0.2));
        double FloorOf(int run) =>
            Enumerable
                .Range(1, 6)
                .Select(Next)
                .Index()
                .Aggregate(GapEvidence.Below(100), (known, race) =>
                    known.AfterRace(race.Item, race.Item.Winner(1), race.Index + 1)
                )
                .Floor;

        Assert.InRange(Enumerable.Range(0, 100).Count(run => FloorOf(run) > 10), 0, 1);
    }

    [Fact]
    public void ReplicatesOfTheWorstSpecies_AllowForTheLeastOfTheirMeansBeingLow()
    {
        // The best plan gives five species 1 each, give or take 0.4 in a future. No replicate finds a better one.
        var random = new Random(4);
        var best = new Score([.. Enumerable.Repeat(new Moments(10_000, 1, 0.16 * 9999), 5)]);
        double Replicate(int _) =>
            best.Terms.Min(_ => Enumerable.Range(0, 50).Average(_ => random.Next(2) == 0 ? 0.6 : 1.4));

        var ceilings = Enumerable
            .Range(0, 200)
            .Select(_ =>
                GapEvidence.CeilingOf(new(0.02), Moments.Of(Enumerable.Range(0, 8).Select(Replicate)), 50, best, 1.4)
            )
            .Order()
            .ToList();

        Assert.InRange(ceilings[4], 1, 1.05);
        Assert.InRange(ceilings[100], 1.02, 1.08);
    }

    /// <summary>At this risk, 100 futures can miss a chance of 10%, and 1,000 one of 1%.</summary>
    [Theory]
    [InlineData(10, 10, 100, 9)]
    [InlineData(90, 20, 1000, 7)]
    [InlineData(90, 90, 200, 4.5)]
    [InlineData(90, 90, 10, 9)]
    public void ALead_AllowsForTheRivalsLuck_ThePlansWorstFuture_AndItsLoss(
        double mean,
        double least,
        int scored,
        double allowance
    )
    {
        var scores = new Moments(scored, mean, 0) { Least = least };

        var limit = GapEvidence.LeadLimit(
            new RiskShare(Math.Exp(-10)),
            new Moments(8, 2, 0),
            futures: 100,
            scores,
            highest: 100
        );

        Assert.Equal(2 + allowance, limit, 1e-9);
    }

    [Fact]
    public void ThePlanThatKeepsItsPlace_AddsUpItsRaces_AndANewOneUnderARiskStartsAfresh()
    {
        var before = (GapEvidence.Below(100) with { Score = Sure(50, 1000) }).AfterCeiling(70).AfterFloor(49.9) with
        {
            Limit = 15,
        };

        var kept = before.AfterRace(RaceOf(2, 1000, _ => 60), winner: 0, look: 1);
        var changed = before.AfterRace(RaceOf(2, 20, plan => 50 + plan, new TailMean(0.5)), winner: 1, look: 1);

        Assert.Equal((2000, 55, 15, 70), (kept.Score!.Futures, kept.Score.Value, kept.Limit, kept.Bound));
        Assert.InRange(kept.Floor, 54, 54.9);
        Assert.Equal((20, 70 - changed.Floor, 100), (changed.Score!.Futures, changed.Limit, changed.Bound));
        Assert.InRange(changed.Floor, 10, 20);
    }

    [Fact]
    public void AProvenCeiling_RisesToAPlanThatPassesItByRounding()
    {
        var proven = (GapEvidence.Below(100) with { IsProven = true })
            .AfterCeiling(60)
            .AfterRace(RaceOf(1, 3, _ => 60.5), 0, 1);

        Assert.Equal((60.5, 60.5, 0, 0), (proven.Bound, proven.Floor, proven.Limit, proven.Share));
        Assert.Equal(60.5, proven.AfterCeiling(59).Ceiling);
    }

    private static Score Sure(double value, int futures) => new([Moments.Of(Enumerable.Repeat(value, futures))]);

    private static Standings RaceOf(int plans, int futures, Func<int, double> draw, IStatistic? statistic = null)
    {
        var values = Enumerable
            .Range(0, plans)
            .Select(plan => new[] { Enumerable.Range(0, futures).Select(_ => draw(plan)).ToArray() });
        return new(new Race([.. values]), new Objective(statistic ?? new Mean(), [1]));
    }
}
