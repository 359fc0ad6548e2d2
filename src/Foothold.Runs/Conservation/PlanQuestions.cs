using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>
/// Answers, within seconds, questions about the plans of runs that have ended. Safe for many threads.
/// </summary>
/// <param name="scenario">A run's, with its options applied and its models fitted.</param>
internal sealed class PlanQuestions(Scenario scenario)
{
    private const int FewestFutures = 100;
    private const long MostPatchYears = 50_000_000;

    // With every parcel for sale that is not conserved, so that any plan can be scored as it stands.
    private readonly ConservationInstance open = new(
        scenario.WithStatuses(parcel =>
            parcel.Status == ParcelStatus.Conserved ? parcel.Status : ParcelStatus.Available
        )
    );

    public long Bytes => open.Bytes;

    private long Futures => MostPatchYears / scenario.PatchYears;

    /// <param name="results">The name and result.json of two runs.</param>
    /// <exception cref="InputException">
    /// A plan has a parcel that the scenario lacks, or there are no fresh samples.
    /// </exception>
    public Evaluation Compare(IEnumerable<(string Name, byte[] Json)> results) =>
        Score([.. results.Select(result => Read(result.Name, result.Json))]) with
        {
            Notes = [],
        };

    /// <exception cref="InputException">There is no such parcel, or there are no fresh samples.</exception>
    public ParcelReasons Explain(byte[] resultJson, string id)
    {
        var parcels = scenario.Landscape.Parcels;
        var index = Enumerable.Range(0, parcels.Count).FirstOrDefault(parcel => parcels[parcel].Id == id, -1);
        if (index < 0)
        {
            throw new InputException(
                "id",
                null,
                $"The scenario has no parcel {Phrases.Quote(id)}."
                    + Phrases.Suggestion(id, parcels.Select(parcel => parcel.Id)),
                "Give a parcel's id."
            );
        }

        var plan = Read("plan", resultJson);
        var isBought = plan.Parcels.Contains(index);
        var without = plan with { Order = [.. plan.Order.Where(one => one.Parcel != index)] };
        var with = isBought ? plan : plan with { Order = [.. plan.Order, (index, 0)] };
        var scores = parcels[index].Status == ParcelStatus.Conserved ? null : Score([with, without]);
        return ParcelReasons.Of(parcels[index], ResultJson.Read(resultJson), scores);
    }

    private PlanFile Read(string name, byte[] json) =>
        PlanFile.Read(name, json, open.Scenario.Landscape, readsYears: true);

    private Evaluation Score(PlanFile[] plans) =>
        Scoring.Evaluate(open, plans, (int)Math.Clamp(Futures, FewestFutures, Sampling.DefaultFresh), null, threads: 1);
}
