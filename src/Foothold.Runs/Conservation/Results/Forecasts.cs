using Foothold.Core.Decisions;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;
using static Foothold.Core.Validation.AppraisalTally;

namespace Foothold.Runs.Conservation;

/// <summary>A plan on the fresh samples.</summary>
/// <param name="Value">As results state it.</param>
internal sealed record FreshValue(Estimate Value, Score Score);

/// <param name="Appraisal">Of the chosen plan, as is <paramref name="Score"/>.</param>
internal sealed record Validated(Appraisal Appraisal, Score Score) : IStageRecord
{
    public static string Key => "validation";

    /// <summary>With several solves: the first one's plan less the chosen one.</summary>
    public Moments? LeadOfFirst { get; init; }

    /// <summary>Null unless there are several.</summary>
    public FreshValue[]? Solves { get; init; }

    /// <summary>The figures of each species on the fresh samples.</summary>
    public SpeciesResult[]? Species { get; init; }

    public Persistence? Persistence { get; init; }

    public Estimate? WithoutOutside { get; init; }
}

/// <summary>The figures that validation's tallies give, under the run's goal and for each species.</summary>
internal sealed class Forecasts
{
    private const int Plan = 0;
    private const int Nothing = 1;
    private const int Greedy = 2;

    private readonly ConservationRun run;
    private readonly AppraisalTally[] tallies;
    private readonly int species;
    private readonly byte[][] alive;
    private readonly Race race;
    private readonly Outcomes outcomes;

    /// <param name="plan">As parcels.</param>
    /// <param name="tallies">In the order of their samples.</param>
    public Forecasts(ConservationRun run, int[] plan, AppraisalTally[] tallies)
    {
        this.run = run;
        this.tallies = tallies;
        species = run.Config.Scenario.Species.Count;
        alive = [.. tallies.SelectMany(tally => tally.Alive).Chunk(species)];
        var futures = tallies.SelectMany(tally => tally.BySpecies).Chunk(AllLanes * species).ToList();
        race = new Race([
            .. futures[0].Select((_, place) => futures.Select(future => future[place]).ToArray()).Chunk(species),
        ]);
        var samples = tallies.SelectMany(tally => Enumerable.Range(tally.FirstSample, tally.Samples));
        int[][] plans = [plan, [], tallies[0].GreedyPlan];
        outcomes = run.Scorer.Outcomes([.. plans, .. plans], race, samples);
    }

    /// <summary>The outlooks over the years and the parcels' worth stay in terms of the expected value.</summary>
    public Validated Validated()
    {
        var appraisal = AppraisalTranslation.ToUsers(
            Appraiser.Combine(run.Instance.Expansion.Landscape, tallies),
            run.Instance.Expansion
        );
        appraisal = appraisal with
        {
            WithPlan = UnderGoal(appraisal.WithPlan, Plan),
            WithNothing = UnderGoal(appraisal.WithNothing, Nothing),
            WithGreedy = UnderGoal(appraisal.WithGreedy, Greedy),
            GainOverNothing = outcomes.Gain(Plan, Nothing),
            GainOverGreedy = outcomes.Gain(Plan, Greedy),
        };
        Persistence[] each = [.. Enumerable.Range(0, species).Select(PersistenceOf)];
        Estimate Lowest(Func<Persistence, Estimate> chance) => each.Select(chance).OrderBy(one => one.Mean).First();
        return new Validated(appraisal, outcomes.ScoreOf(Plan))
        {
            Species = [.. each.Select(FiguresOf)],
            Persistence = new(Lowest(one => one.Plan), Lowest(one => one.Nothing), Lowest(one => one.Greedy)),
            WithoutOutside = run.Config.Scenario.HasOutside ? outcomes.Value(Plans + Plan) : null,
        };
    }

    private Outlook UnderGoal(Outlook outlook, int lane) =>
        outlook with
        {
            Value = outcomes.Value(lane),
            ExtinctionRisk = Chance(future => future.All(lanes => !IsIn(lanes, lane))),
        };

    // With the outside shut, whatever lives at the horizon descends from year 0.
    private Persistence PersistenceOf(int one)
    {
        Estimate Under(int plan) => Chance(future => IsIn(future[one], Plans + plan));
        return new(Under(Plan), Under(Nothing), Under(Greedy));
    }

    private SpeciesResult FiguresOf(Persistence persistence, int one) =>
        new("", 0, outcomes.Value(Plan, one))
        {
            Nothing = outcomes.Value(Nothing, one),
            ExtinctionRisk = outcomes.Estimator.Chance(Array.ConvertAll(race.Values[Plan][one], value => value == 0)),
            Persistence = persistence,
        };

    private Estimate Chance(Converter<byte[], bool> isHit) => outcomes.Estimator.Chance(Array.ConvertAll(alive, isHit));

    private static bool IsIn(byte lanes, int lane) => ((lanes >> lane) & 1) == 1;
}
