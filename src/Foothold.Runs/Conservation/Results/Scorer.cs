using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Simulation;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>Follows plans of any parcels through numbered futures.</summary>
/// <param name="asked">The instance's scenario, with a run's seed and horizon.</param>
internal sealed class Scorer(ConservationInstance instance, Scenario asked)
{
    /// <summary>By plan, species and sample, before the species' weights. See <see cref="Race.Run"/>.</summary>
    /// <param name="plans">As the solver's parcels.</param>
    public Race Race(int[][] plans, SamplePurpose purpose, SampleRange samples, CancellationToken stop)
    {
        var sites = instance.ParcelSites;
        var futures = FutureSeries.Numbered(sites, instance.Source.Numbered(asked.Seed, purpose), samples);
        return Core.Simulation.Race.Run(
            sites,
            asked.Horizon + instance.Expansion.Lead,
            plans,
            futures,
            samples.Count,
            new Effort(stop)
        );
    }

    /// <inheritdoc cref="Race"/>
    public Outcomes Outcomes(
        int[][] plans,
        SamplePurpose purpose,
        SampleRange samples,
        CancellationToken stop = default
    ) => Outcomes(plans, Race(plans, purpose, samples, stop), samples.Numbers(), purpose);

    /// <param name="samples">The numbers of the race's samples, and perhaps of more.</param>
    public Outcomes Outcomes(
        int[][] plans,
        Race race,
        IEnumerable<int> samples,
        SamplePurpose purpose = SamplePurpose.Validation
    ) =>
        new(
            asked,
            race,
            plan => instance.Expansion.HeldBy(plans[plan]),
            instance.Source.EstimatorFor(asked.Seed, purpose, [.. samples.Take(race.Futures)])
        );
}
