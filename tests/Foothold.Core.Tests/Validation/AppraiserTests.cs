using System.Text.Json;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Validation;

public sealed class AppraiserTests
{
    private const int Horizon = 5;
    private static readonly int[] Plan = [1, 2, 4, 7];
    private static readonly int[] Greedy = [3, 4];
    private static readonly SmallWorld World = new(3, 30, 10);
    private static readonly IFutures Futures = World.Futures(1);

    [Fact]
    public void Intervals_CoverTheExactExpectations_AtAboutTheirRate()
    {
        var world = new SmallWorld(5, 6, 6, linksEach: 2);
        int[] plan = [1, 2, 4],
            greedy = [1, 5];
        var (exact, rival, without) = (
            world.Exact(plan, Horizon),
            world.Exact(greedy, Horizon),
            world.Exact([2, 4], Horizon)
        );

        var trials = Enumerable
            .Range(1, 200)
            .Select(seed =>
                Appraiser.Combine(
                    world.Landscape,
                    [
                        Appraiser.Tally(
                            world.Landscape,
                            world.Futures(seed),
                            Horizon,
                            plan,
                            greedy,
                            0,
                            200,
                            CancellationToken.None
                        ),
                    ]
                )
            )
            .ToList();

        // 190 of 200 are expected, give or take 3. All 200 would mean intervals that are too wide.
        int Covered(Func<Appraisal, Estimate> estimate, double truth) =>
            trials.Select(estimate).Count(it => it.Low <= truth && truth <= it.High);
        int[] covered =
        [
            Covered(trial => trial.Plan, exact.Value),
            Covered(trial => trial.GainOverGreedy, exact.Value - rival.Value),
            Covered(trial => trial.Losses[1], exact.Value - without.Value),
            Covered(trial => trial.WithPlan.ExtinctionRisk, exact.Extinction),
        ];
        TestContext.Current.TestOutputHelper?.WriteLine($"Covered, of 200: {string.Join(", ", covered)}");
        Assert.All(covered, count => Assert.InRange(count, 182, 198));
    }

    [Fact]
    public void Combine_MatchesFollowingEachPlanAlone()
    {
        double[] Outcomes(int[] plan, int years = Horizon) =>
            [.. Enumerable.Range(0, 40).Select(sample => World.Weigh(World.Follow(Futures, plan, sample, years)))];

        var appraisal = Appraiser.Combine(World.Landscape, [Tally(0, 40)]);

        Assert.Equal(Statistics.Estimate(Outcomes(Plan)), appraisal.Plan);
        Assert.Equal(Statistics.Difference(Outcomes(Plan), Outcomes([])), appraisal.GainOverNothing);
        Assert.Equal(Statistics.Difference(Outcomes(Plan), Outcomes(Greedy)), appraisal.GainOverGreedy);
        Assert.All(Plan, parcel =>
            Assert.Equal(
                Statistics.Difference(Outcomes(Plan), Outcomes([.. Plan.Except([parcel])])).High,
                appraisal.Losses[parcel].High,
                1e-9
            )
        );
        Assert.Equal(Outcomes(Plan, 2).Average(), appraisal.WithPlan.Mean[2], 1e-9);
        Assert.Equal(Outcomes(Plan).Order().ElementAt(2), appraisal.WithPlan.Low[^1], 1e-5);
        Assert.Equal(Outcomes(Plan).Order().ElementAt(37), appraisal.WithPlan.High[^1], 1e-5);
        Assert.Equal(
            Enumerable.Range(0, 40).Count(sample => World.Follow(Futures, [], sample, Horizon).Count == 0) / 40.0,
            appraisal.WithNothing.ExtinctionRisk.Mean
        );
        Assert.All(appraisal.Occupancy, pair =>
            Assert.Equal(
                Enumerable.Range(0, 40).Count(sample => World.Follow(Futures, Plan, sample, 3).Contains(pair.Key))
                    / 40.0,
                pair.Value[3]
            )
        );
        int[] others = [3, 5, 6, 8, 9];
        Assert.Equal(
            others.OrderByDescending(parcel =>
                (Outcomes([.. Plan, parcel]).Average() - appraisal.Plan.Mean) / World.Landscape.Parcels[parcel].Cost
            ),
            appraisal.NearMisses.Select(miss => miss.Parcel)
        );
    }

    [Fact]
    public void Combine_OfStoredShares_InAnyOrder_IsTheSame()
    {
        AppraisalTally[] shares = [Tally(0, 100), Tally(100, 100), Tally(200, 50)];

        var direct = Appraiser.Combine(World.Landscape, shares);
        var stored = Appraiser.Combine(
            World.Landscape,
            [.. shares.Reverse().Select(share => StoredJson.Read<AppraisalTally>(StoredJson.Write(share)))]
        );

        Assert.Equal(JsonSerializer.Serialize(direct), JsonSerializer.Serialize(stored));
        Assert.Equal(Appraiser.Combine(World.Landscape, [Tally(0, 250)]).Plan, stored.Plan);
    }

    [Fact]
    public void Tally_WhenStopped_BeginsNoSample() =>
        Assert.Equal(
            0,
            Appraiser
                .Tally(World.Landscape, Futures, Horizon, Plan, Greedy, 0, 100, new CancellationToken(true))
                .Samples
        );

    [Fact]
    public void Tally_OfALongHorizon_RecordsSpacedYearsAndTheLast()
    {
        var appraisal = Appraiser.Combine(
            World.Landscape,
            [Appraiser.Tally(World.Landscape, Futures, 103, Plan, Greedy, 0, 3, CancellationToken.None)]
        );

        Assert.Equal([.. Enumerable.Range(0, 35).Select(step => step * 3), 103], appraisal.Years);
        Assert.Equal(
            Statistics.Estimate(World.Score(Futures, 103, [Plan], 0, 3, CancellationToken.None)[0]),
            appraisal.Plan
        );
    }

    [Fact]
    public void Tally_OfManyParcels_CapsItsLanesAndStillFindsTheNearMiss()
    {
        // Only the last parcel can be reached from the conserved one.
        var landscape = new Landscape(
            [.. Enumerable.Range(0, 3000).Select(i => new Patch($"t{i}", default, 0, 1, i == 0, [i]))],
            [
                .. Enumerable
                    .Range(0, 3000)
                    .Select(i => new Parcel($"p{i}", 1 + i, i == 0 ? ParcelStatus.Conserved : ParcelStatus.Available)),
            ]
        );
        var futures = new DrawnFutures(
            Dispersal.Of(landscape, new LinksModel([new(0, 2999, 1)], new double[3000])),
            1,
            SamplePurpose.Validation
        );

        var appraisal = Appraiser.Combine(
            landscape,
            [Appraiser.Tally(landscape, futures, 2, [.. Enumerable.Range(1, 1200)], [], 0, 2, CancellationToken.None)]
        );

        Assert.Equal(Enumerable.Range(201, 1000), appraisal.Losses.Keys.Order());
        Assert.Equal(500, appraisal.NearMissesTried);
        Assert.Equal(new NearMiss(2999, new Estimate(2, 1, 1, 1)), Assert.Single(appraisal.NearMisses));
    }

    [Fact]
    public void Tally_OfALargePlan_TriesDropsOnFewerSamples()
    {
        var world = new SmallWorld(2, 200, 150);
        int[] plan = [.. Enumerable.Range(1, 140)];

        var appraisal = Appraiser.Combine(
            world.Landscape,
            [Appraiser.Tally(world.Landscape, world.Futures(1), Horizon, plan, [], 0, 60, CancellationToken.None)]
        );

        var scores = world.Score(
            world.Futures(1),
            Horizon,
            [plan, .. plan.Select(parcel => plan.Except([parcel]).ToArray())],
            0,
            56,
            CancellationToken.None
        );
        Assert.Equal((60, 56), (appraisal.Plan.Samples, appraisal.Losses[1].Samples));
        Assert.All(plan, parcel =>
            Assert.Equal(Statistics.Difference(scores[0], scores[parcel]).Mean, appraisal.Losses[parcel].Mean, 1e-9)
        );
    }

    private static AppraisalTally Tally(int first, int count) =>
        Appraiser.Tally(World.Landscape, Futures, Horizon, Plan, Greedy, first, count, CancellationToken.None);
}
