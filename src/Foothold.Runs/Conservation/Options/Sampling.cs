using Foothold.Core.Cascades;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Which samples a run plans on, chooses among replicates on, and validates on.</summary>
/// <param name="Training">For each replicate.</param>
/// <param name="Stored">
/// With no model, how many cascades there are. The only fresh ones are those that training leaves.
/// </param>
internal sealed record Sampling(int Training, int Replicates, int Fresh, int? Stored)
{
    public const int DefaultFresh = 2000;
    public const int MostFresh = 1_000_000;

    /// <summary>How many samples a task of selection or validation takes.</summary>
    public const int FreshPerTask = 250;

    // Unless the objective is a plain mean, one task holds every training sample, at four bytes a patch and year.
    private const long MostHeldPatchYears = 300_000_000;

    /// <summary>Validation may take fewer than <see cref="Fresh"/>, if those are precise enough.</summary>
    public bool ChoosesFresh { get; private init; }

    public int AllTraining => Training * Replicates;

    public SampleRange Selection => Replicates == 1 ? default : FreshAfter(0, Spare / 2);

    public SampleRange Validation => FreshAfter(Selection.Count, Spare - Selection.Count);

    private int? Spare => Stored - AllTraining;

    public static Sampling From(Scenario scenario, RunOptions options, OptionProblems problems)
    {
        problems.Require(
            options.Replicates is null or (>= 1 and <= Spending.MostSolves),
            "replicates",
            options.Replicates,
            $"Give 1 to {Spending.MostSolves}."
        );
        problems.Require(
            options.Replicates is null or 1 || options.Budgets is null,
            "replicates",
            options.Replicates,
            "A sweep has no replicates: replicate the budget that you settle on."
        );
        problems.Require(
            options.ValidationSamples is null or (>= 0 and <= MostFresh),
            "validation-samples",
            options.ValidationSamples,
            $"Give 0 to {MostFresh:N0}."
        );
        var stored = scenario.Model is null ? scenario.Cascades?.Count ?? 0 : (int?)null;
        return new Sampling(
            scenario.Samples,
            options.Replicates ?? 1,
            options.ValidationSamples ?? DefaultFresh,
            stored
        )
        {
            ChoosesFresh = options.ValidationSamples is null,
        };
    }

    /// <summary>For a scenario that is known to keep its own rules.</summary>
    public void Check(Scenario scenario, OptionProblems problems)
    {
        problems.Require(
            Replicates == 1 || Math.Min(Selection.Count, Validation.Count) >= 2,
            "replicates",
            Replicates,
            "Replicates need fresh samples: allow 2 or more validation samples, "
                + "and give a model or 4 more cascades than the replicates use."
        );
        var most = Math.Max(1, MostHeldPatchYears / scenario.PatchYears);
        problems.Require(
            scenario.AutoSamples || scenario.Objective.IsPlain || Training <= most,
            "samples",
            Training,
            $"With a risk or targets, this landscape has room for {most:N0}. Give fewer, or auto."
        );
    }

    public SampleRange TrainingOf(int solve) => new(Replicates == 1 ? 0 : solve * Training, Training);

    /// <summary>The first of the validation's samples, for a question on the side.</summary>
    public SampleRange FewFresh(int most) => Validation with { Count = Math.Min(most, Validation.Count) };

    private SampleRange FreshAfter(int taken, int? most) =>
        most is { } left ? new(AllTraining + taken, Math.Min(Fresh, left)) : new(0, Fresh);
}
