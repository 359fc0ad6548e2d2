using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Which parcels of a scenario to buy.</summary>
internal sealed class ConservationQuestion(Scenario scenario) : Question
{
    private readonly Lazy<Dispersal?> dispersal = new(() => scenario.Model is { } model ? Dispersal.Of(scenario.Landscape, model) : null);

    // Drawn futures learn each patch's links as they go, which is worth keeping from step to step.
    private readonly Dictionary<(long, SamplePurpose), IFutures> drawn = [];

    public override IReadOnlyList<InputFile> Inputs => scenario.Inputs;

    public Capacity Capacity { get; init; } = Capacity.Default;

    public override RunSize Check(RunOptions options)
    {
        var brief = Brief.From(scenario, options);
        return new RunSize(scenario.Landscape.Patches.Count, brief.AllSamples, brief.Scenario.Horizon, brief.Validation.Count, brief.Solves, brief.Settings.TimeLimit);
    }

    public override IStudy Study(RunOptions options, RunContext context) => new ConservationStudy(this, Brief.From(scenario, options), context);

    public CascadeSampler TrainingSampler(Brief brief) => new(scenario.Landscape, Futures(brief.Scenario.Seed, SamplePurpose.Training), brief.Scenario.Horizon);

    /// <summary>The user's own cascades serve for training, and for everything else only where there is no model.</summary>
    public IFutures Futures(long seed, SamplePurpose purpose)
    {
        if (scenario.Cascades is { } cascades && (purpose == SamplePurpose.Training || scenario.Model is null))
        {
            return new StoredFutures(cascades);
        }

        lock (drawn)
        {
            if (!drawn.TryGetValue((seed, purpose), out var futures))
            {
                if (drawn.Count >= 4)
                {
                    drawn.Clear();
                }

                drawn[(seed, purpose)] = futures = new DrawnFutures(dispersal.Value ?? throw new InvalidOperationException("The scenario has no model."), seed, purpose);
            }

            return futures;
        }
    }
}
