using Foothold.Core.Cascades;
using Foothold.Core.Simulation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Values plans that the user brings, with no search and no store.</summary>
internal static class Scoring
{
    /// <summary>Scores the plans on the samples that a run's validation uses.</summary>
    /// <param name="trainingSamples">
    /// How many supplied cascades to pass over. By default, those that the plans were made on.
    /// </param>
    public static Evaluation Evaluate(
        ConservationInstance instance,
        IReadOnlyList<PlanFile> plans,
        int samples,
        int? trainingSamples,
        int threads
    )
    {
        var scenario = instance.Scenario;
        var landscape = scenario.Landscape;
        var training = trainingSamples
            ?? plans.Max(plan => plan.Result is { } result ? SamplesSeen(result) : scenario.Samples);
        var given = plans.Select(plan => GivenPlans.OffersOf(scenario, plan)).ToList();

        // A plan may buy in a year in which no money arrives.
        var years = given.SelectMany(offers => offers).Select(offer => offer.Year);
        if (years.Except(scenario.Instalments.Select(one => one.Year).Append(0)).ToList() is [_, ..] idleYears)
        {
            var instalments = scenario.Instalments.Concat(idleYears.Select(year => new Instalment(year, 0)));
            instance = new ConservationInstance(
                scenario with
                {
                    Instalments = [.. instalments.OrderBy(one => one.Year)],
                }
            );
        }

        var expansion = instance.Expansion;
        var fresh = FreshSamples(scenario, samples, training);
        var shares = new Race[FanOut.TasksFor(fresh.Count, Sampling.FreshPerTask)];
        var scorer = new Scorer(instance, scenario);
        int[][] lanes =
        [
            [],
            .. given.Select(offers => offers.Select(expansion.Offers.ParcelFor).Order().ToArray()),
        ];
        Parallel.For(0, shares.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, task =>
            shares[task] = scorer.Race(lanes, SamplePurpose.Validation, fresh.Share(task, shares.Length), default)
        );
        var outcomes = scorer.Outcomes(lanes, Race.Join(shares), fresh.Numbers());
        var budget = scenario.Budget.AmountFor(landscape);
        EvaluatedPlan[] scored =
        [
            .. plans.Select(
                (plan, i) =>
                    Describe(
                        scenario,
                        plan.Name,
                        new PlanNames(scenario, expansion.Offers, lanes[i + 1]),
                        outcomes,
                        i + 1
                    )
            ),
        ];
        string[] source = scenario.Model is null
            ?
            [
                "The scenario has no model, "
                    + $"so the samples are its cascades {training + 1} to {training + fresh.Count}.",
            ]
            : [];
        var remarks = plans.Zip(scored).SelectMany(pair => Remarks(scenario, budget, pair.First, pair.Second.Cost));
        string[] notes =
        [
            .. Cautions.Of(scenario),
            .. scenario.Notes,
            .. source,
            .. remarks,
            .. plans.Zip(given).SelectMany(pair => GivenPlans.RemarksOnDates(scenario, pair.First, pair.Second)),
        ];
        return new(
            scenario.Name,
            scenario.Seed,
            scenario.Horizon,
            ResultSummary.UnitOf(scenario),
            budget,
            scored,
            outcomes.Value(0),
            plans.Count == 2 ? outcomes.Gain(1, 2) : null,
            [.. notes.Distinct()]
        )
        {
            Objective = DecisionSummary.NameOf(scenario.Goal.Kind),
            Risk = scenario.Goal.Risk < 1 ? scenario.Goal.Risk : null,
        };
    }

    private static EvaluatedPlan Describe(
        Scenario scenario,
        string file,
        PlanNames names,
        Outcomes outcomes,
        int lane
    ) =>
        new(file, names.Parcels, names.Cost, outcomes.Value(lane), outcomes.Gain(lane, 0))
        {
            Purchases = names.Purchases,
            Releases = names.Releases,
            Species = scenario.ListsSpecies
                ?
                [
                    .. scenario.Species.Select(
                        (one, species) => new EvaluatedSpecies(one.Name, one.Target, outcomes.Value(lane, species))
                    ),
                ]
                : null,
        };

    private static int SamplesSeen(RunResult result) =>
        result.Replicates is { } replicates
            ? (result.Samples * replicates.Count) + replicates.SelectionSamples
            : result.Samples;

    private static SampleRange FreshSamples(Scenario scenario, int samples, int training)
    {
        if (scenario is not { Model: null, Cascades.Count: var stored })
        {
            return new SampleRange(0, samples);
        }

        return stored > training
            ? new SampleRange(training, Math.Min(samples, stored - training))
            : throw new InputException(
                scenario.Origin.CascadesFile,
                null,
                "There are no fresh samples: the scenario has no model, "
                    + $"and none of its {Phrases.Count(stored, "cascade")} is left after training.",
                "Add a model or more cascades, or pass --training-samples 0 to score the plan on all of them."
            );
    }

    private static IEnumerable<string> Remarks(Scenario scenario, double budget, PlanFile plan, double cost)
    {
        foreach (var note in plan.Notes)
        {
            yield return note;
        }

        if (cost > budget * (1 + 1e-12))
        {
            yield return $"{plan.Name} costs {Figures.Money(cost - budget)} more than "
                + $"the budget of {Figures.Money(budget)}.";
        }

        if (plan.Parcels.Length > scenario.MaxParcels)
        {
            yield return $"{plan.Name} buys more parcels than maxParcels, which is {scenario.MaxParcels}.";
        }

        if (
            plan.Result is { Horizon: { } horizon, Seed: var seed }
            && (horizon != scenario.Horizon || seed != scenario.Seed)
        )
        {
            yield return $"{plan.Name} was made with other settings. "
                + $"To see its own validation again, add --seed {seed} --horizon {horizon}.";
        }
    }
}
