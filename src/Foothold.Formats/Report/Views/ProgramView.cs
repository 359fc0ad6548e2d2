using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>A stochastic program's answer.</summary>
internal sealed class ProgramView(RunResult result)
{
    public string Value => Figures.Objective(result.Value);

    public string Bound => Figures.Objective(result.Bound);

    public string Gap => Figures.Percent(result.Gap);

    public string Scenarios => Phrases.Count(result.Samples, "scenario");

    public TableView FirstStage { get; } =
        TableView.Of(
            "first-stage",
            result.FirstStage?.Where(pair => pair.Value != 0).ToList() ?? [],
            [new("Variable", pair => pair.Key), new("Value", pair => Figures.Objective(pair.Value), pair => pair.Value)]
        );
}
