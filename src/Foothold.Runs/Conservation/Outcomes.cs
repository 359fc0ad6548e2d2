using Foothold.Core.Goals;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>What some plans gave each species in some futures.</summary>
/// <param name="series">By plan and then species: the value in each future, before the species' weight.</param>
internal sealed class Outcomes(Scenario scenario, double[][] series)
{
    private readonly int count = scenario.Species.Count;

    public double[] Of(int plan, int species) => series[(plan * count) + species];

    /// <summary>The weighted sum, by future.</summary>
    public double[] Total(int plan) =>
        [
            .. Of(plan, 0)
                .Select(
                    (_, future) =>
                        scenario.Species.Select((one, species) => one.Weight * Of(plan, species)[future]).Sum()
                ),
        ];

    /// <summary>By future: terms whose mean is the value that results state. See <see cref="Goal.Terms"/>.</summary>
    public double[] Terms(int plan) =>
        scenario.Goal.Objective switch
        {
            Objective.WorstSpecies => scenario.Goal.Terms(series[(plan * count)..((plan + 1) * count)]),
            Objective.LeastCost => Total(plan),
            _ => scenario.Goal.Terms([Total(plan)]),
        };
}
