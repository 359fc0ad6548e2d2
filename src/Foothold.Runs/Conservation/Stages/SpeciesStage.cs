using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Objectives;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

internal sealed record SpeciesResults(SpeciesResult[] Species) : IStageRecord
{
    public static string Key => "species";
}

/// <param name="Training">By plan and species: for the answer, and for buying everything.</param>
internal sealed record SpeciesPart(double[][]? Training = null, int Samples = 0, Estimate? GivenUp = null);

/// <summary>Values the answer for each species, and finds what a plan for that species alone would give it.</summary>
internal sealed class SpeciesStage(ConservationRun run) : Stage<SpeciesPart>("species")
{
    private const int MostFutures = 300;

    private readonly IReadOnlyList<Species> species = run.Config.Scenario.Species;

    public override RunState Begin(RunState state, Stops stops)
    {
        var comparisons = species.Count > 1 && run.Config.Sampling.Validation.Count > 0 ? species.Count : 0;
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

        var answer = new Answer(run, state);
        var market = answer.Problem.Market;
        int[][] plans = [market.ParcelsOf(answer.Plan), market.ParcelsOf(market.Fullest)];

        // Buying everything is the slower by far, and only a side figure.
        plans = stops.Measuring.IsCancellationRequested ? plans[..1] : plans;
        var samples = answer.Problem.Futures.Training with { Count = state.Samples };
        var outcomes = run.Scorer.Outcomes(plans, SamplePurpose.Training, samples, stops.Measuring);
        return new(
            [.. plans.Select((_, plan) => species.Select((_, one) => outcomes.Of(plan, one).Average()).ToArray())],
            outcomes.Futures
        );
    }

    protected override RunState Gather(RunState state, SpeciesPart[] outputs, Stops stops)
    {
        var training = outputs[0].Training ?? [];
        var results = species.Select(
            (one, place) =>
                new SpeciesResult(one.Name, training[0][place], null)
                {
                    Most = training.ElementAtOrDefault(1)?[place],
                    Weight = one.Weight,
                    Target = one.Target,
                    GivenUp = outputs.ElementAtOrDefault(place + 1)?.GivenUp,
                }
        );
        var count = outputs[0].Samples;
        string[] notes =
            count < state.Samples
                ? [$"Time ran out, so each species' training value is from {count} of the {state.Samples} samples."]
                : [];
        return state.With(new SpeciesResults([.. results])) with { Tasks = 0, Notes = [.. state.Notes, .. notes] };
    }

    private Estimate? GivenUp(RunState state, int place, CancellationToken stop)
    {
        var answer = new Answer(run, state);
        var alone = new Objective(
            run.Config.Scenario.SpeciesStatistic,
            [.. species.Select((_, other) => other == place ? 1.0 : 0)]
        );
        var plan = QuickPlan.Find(answer.ProblemAtCost.Seeking(alone), answer.Plan, stop);
        var outcomes = answer.Against(plan, MostFutures, stop);
        return outcomes?.Estimator.Difference(outcomes.Of(0, place), outcomes.Of(1, place));
    }
}
