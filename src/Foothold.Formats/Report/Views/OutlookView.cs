using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>How the population should fare. A risk is null if the species died out in no future.</summary>
internal sealed class OutlookView(Outlook plan, Outlook nothing)
{
    public string Start => Whole(plan.Mean[0]);

    public string End =>
        plan.High[^1] > plan.Low[^1] ? $"{Whole(plan.Low[^1])} to {Whole(plan.High[^1])}" : Whole(plan.Low[^1]);

    public string Futures => Phrases.Count(plan.ExtinctionRisk.Samples, "future");

    public string? Risk => RiskOf(plan);

    public string RiskLow => Figures.Percent(plan.ExtinctionRisk.Low);

    public string RiskHigh => Figures.Percent(Math.Max(plan.ExtinctionRisk.High, Risk is null ? 0.001 : 0));

    public string? RiskWithNothing => RiskOf(nothing);

    public bool HasRiskChart => nothing.ExtinctionRisk.Mean >= 0.01;

    private static string? RiskOf(Outlook outlook) =>
        outlook.ExtinctionRisk.Mean == 0 ? null : Figures.Percent(outlook.ExtinctionRisk.Mean);

    private static string Whole(double number) => number == Math.Round(number) ? $"{number:N0}" : Figures.Value(number);
}
