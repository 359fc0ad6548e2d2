using Foothold.Core.Landscapes;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>Why a parcel is in a plan, or is not.</summary>
/// <param name="Status">In this run: "available", "conserved", "required" or "excluded".</param>
/// <param name="Worth">The plan's value with it, less its value without it. Null for conserved land.</param>
/// <param name="Reasons">Sentences.</param>
internal sealed record ParcelReasons(
    string Id,
    double Cost,
    string Status,
    bool InPlan,
    Estimate? Worth,
    IReadOnlyList<string> Reasons
)
{
    /// <param name="scores">The plan with the parcel, and without it; null for conserved land.</param>
    public static ParcelReasons Of(Parcel parcel, RunResult result, Evaluation? scores)
    {
        var isBought = result.Plan.Contains(parcel.Id);
        string[] reasons = scores is { Difference: { } worth }
            ?
            [
                Standing(parcel, result, isBought),
                .. isBought ? WhyIn(parcel, result, scores, worth) : WhyOut(parcel, result, scores, worth),
            ]
            : ["It is protected already, so it costs nothing and every plan has it."];
        return new(
            parcel.Id,
            parcel.Cost,
            $"{parcel.Status}".ToLowerInvariant(),
            isBought,
            scores?.Difference,
            reasons
        );
    }

    private static string Standing(Parcel parcel, RunResult result, bool isBought) =>
        (parcel.Status, result.Purchases?.FirstOrDefault(one => one.Id == parcel.Id)?.Year) switch
        {
            (ParcelStatus.Required, _) => $"It is required, and costs {Money(parcel.Cost)}.",
            (ParcelStatus.Excluded, _) => $"It is excluded, and would cost {Money(parcel.Cost)}.",
            (_, > 0 and var year) => $"The plan buys it in year {year}, for {Money(parcel.Cost)}.",
            _ => isBought
                ? $"The plan buys it for {Money(parcel.Cost)}."
                : $"The plan passes it over at {Money(parcel.Cost)}.",
        };

    private static IEnumerable<string> WhyIn(Parcel parcel, RunResult result, Evaluation scores, Estimate worth) =>
        worth is { Low: 0, High: 0 }
            ?
            [
                $"Leaving it out alone lost nothing in {worth.Samples:N0} futures: "
                    + "other parcels stand in for it, or it is seldom reached.",
            ]
            :
            [
                $"Leaving it out would lose {Amount(result, worth)}.",
                .. ForItsPrice(parcel, result, scores.Plans[0], worth),
            ];

    private static IEnumerable<string> WhyOut(Parcel parcel, RunResult result, Evaluation scores, Estimate worth)
    {
        if (worth is { Low: 0, High: 0 })
        {
            return
            [
                $"Adding it gained nothing in {worth.Samples:N0} futures: "
                    + "the species does not get there from this plan's land, or does as well without it.",
            ];
        }

        var left = Math.Max(0, result.Budget - result.Cost ?? 0);
        var money = parcel.Cost switch
        {
            _ when parcel.Status == ParcelStatus.Excluded => null,
            _ when result.CostBound is not null => "The targets are met without it.",
            var cost when cost > result.Budget => "It costs more than the whole budget.",
            var cost when cost > left => $"Only {Money(left)} is left, so other parcels would have to go.",
            _ => null,
        };
        return
        [
            $"Adding it would gain {Amount(result, worth)}.",
            .. ForItsPrice(parcel, result, scores.Plans[1], worth),
            .. money is null ? [] : (string[])[money],
        ];
    }

    private static string Amount(RunResult result, Estimate worth) =>
        $"{Value(worth.Mean)} {DecisionSummary.Outcome(result)} ({Interval(worth)})";

    private static IEnumerable<string> ForItsPrice(Parcel parcel, RunResult result, EvaluatedPlan plan, Estimate worth)
    {
        if (parcel.Cost > 0 && result.Cost > 0 && plan.GainOverNothing.Mean > 0)
        {
            var usual = plan.GainOverNothing.Mean * parcel.Cost / plan.Cost;
            var verdict = Verdict(worth.Mean / usual);
            yield return $"On average, the plan gains {Value(usual)} for that much money, so this parcel is {verdict}.";
        }
    }

    private static string Verdict(double ratio) =>
        ratio switch
        {
            > 1.25 => "better value than most",
            > 0.8 => "of about average value",
            _ => "poorer value than most",
        };
}
