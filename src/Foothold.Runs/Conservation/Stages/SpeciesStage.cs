using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

internal sealed record SpeciesResults(SpeciesResult[] Species) : IStageRecord
{
    public static string Key => "species";
}

/// <param name="Training">By plan and species, and by sample: for the answer, and for buying everything.</param>
internal sealed record SpeciesPart(double[][]? Training = null, Estimate? GivenUp = null);

/// <summary>Values the answer for each species, and finds what a plan for that species alone would give it.</summary>
internal sealed class SpeciesStage(ConservationRun run) : Stage<SpeciesPart>("species")
{
    private const int MostFutures = 300;

    private readonly IReadOnlyList<Species> species = run.Config.Scenario.Species;

    public override RunState Begin(RunState state, Stops stops)
    {
        var comparisons = species.Count > 1 && run.Config.Validation.Count > 0 ? species.Count : 0;
        return run.Config.Scenario.ListsSpecies ? state with { Tasks = 1 + comparisons } : state;
    }

    public override string LabelOf(RunState state) => "validate";

    protected override SpeciesPart Work(RunState state, int task, Stops stops)
    {
        if (task > 0)
        {
            return new(
                GivenUp: stops.Measuring.IsCancellationRequested ? null : GivenUp(state, task - 1, stops.Measuring)
            );
        }

        var market = run.Config.MarketOf(state.Chosen);
        int[][] plans = [market.ParcelsOf(ConservationRun.AnswerOf(state)), market.ParcelsOf(market.AllAtOnce)];

        // Buying everything is the slower by far, and only a side figure.
        plans = stops.Measuring.IsCancellationRequested ? plans[..1] : plans;
        var samples = new SampleRange(run.Config.FirstSampleOf(state.Chosen), state.Samples);
        return new(
            run.Instance.ScoreBySpecies(run.Config.Scenario, plans, SamplePurpose.Training, samples, stops.Measuring)
        );
    }

    protected override RunState Gather(RunState state, SpeciesPart[] outputs, Stops stops)
    {
        var training = outputs[0].Training ?? [];
        var results = species.Select(
            (one, place) =>
                new SpeciesResult(one.Name, training[place].Average(), null)
                {
                    Most = training.ElementAtOrDefault(species.Count + place)?.Average(),
                    Weight = one.Weight,
                    Target = one.Target,
                    GivenUp = outputs.ElementAtOrDefault(place + 1)?.GivenUp,
                }
        );
        var count = training[0].Length;
        string[] notes =
            count < state.Samples
                ? [$"Time ran out, so each species' training value is from {count} of the {state.Samples} samples."]
                : [];
        return state.With(new SpeciesResults([.. results])) with { Tasks = 0, Notes = [.. state.Notes, .. notes] };
    }

    private Estimate? GivenUp(RunState state, int place, CancellationToken stop)
    {
        var alone = FutureSource.SitesOf(
            run.Instance.Expansion.Weighted([.. species.Select((_, other) => other == place ? 1.0 : 0)])
        );
        var space = run.SpaceOfAnswer(state) with { Map = alone };
        int[][] plans =
        [
            run.PlanQuickly(space, ConservationRun.AnswerOf(state), stop),
            ConservationRun.AnswerOf(state),
        ];
        if (stop.IsCancellationRequested)
        {
            return null;
        }

        var outcomes = run.OutcomesOf(
            [.. plans.Select(space.Market.ParcelsOf)],
            SamplePurpose.Validation,
            run.FewFreshSamples(MostFutures),
            stop
        );
        return stop.IsCancellationRequested
            ? null
            : outcomes.Estimator.Difference(outcomes.Of(0, place), outcomes.Of(1, place));
    }
}
