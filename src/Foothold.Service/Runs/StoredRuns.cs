using Foothold.Core.Fitting;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Service.Scenarios;
using Foothold.Service.Storage;

namespace Foothold.Service.Runs;

/// <summary>Sets the pipeline up on a run's blobs and its snapshot of the scenario.</summary>
internal sealed class StoredRuns(Container runs, StepCache cache, TimeProvider clock, ServiceSettings settings)
{
    /// <param name="awake">For a step whose process may sleep. Its time is the host's when the step begins.</param>
    public RunSteps StepsOf(RunRecord run, CancellationToken abandoned, AwakeClock? awake = null) =>
        new(
            new RunFiles(runs, run.Id, run.Token, abandoned),
            () => InstanceOf(run),
            run.Request.Options,
            run.CountsFrom ?? run.Created,
            awake ?? clock,
            cache,
            $"{run.Key}"
        )
        {
            StepLimit = TimeSpan.FromSeconds(settings.StepSeconds),
            Machine = settings.Machine,
        };

    /// <summary>With the run's options applied. Null for a stochastic program.</summary>
    public Scenario? ScenarioOf(RunRecord run) =>
        InstanceOf(run) is ConservationInstance instance
            ? ConservationConfig.From(instance.Scenario, run.Request.Options).Scenario
            : null;

    /// <summary>Null for a stochastic program. The first call fits any models again.</summary>
    public PlanQuestions? QuestionsOf(RunRecord run) =>
        ScenarioOf(run) is { } scenario
            ? cache.GetOrAdd(
                $"{run.Key}/questions",
                () => new PlanQuestions(Fitted(run, scenario)),
                questions => questions.Bytes
            )
            : null;

    public byte[] ZipOf(RunRecord run) => LoadSnapshot(run).ToZip();

    private Scenario Fitted(RunRecord run, Scenario scenario)
    {
        return scenario.NeedsFit
            ? scenario.With(cache.GetOrAdd($"fits/{run.Snapshot}", FitAll, _ => 1 << 20))
            : scenario;

        Fit?[] FitAll() => [.. ModelFits.Needed(scenario).Species.Select(species => species.Fit)];
    }

    private Instance InstanceOf(RunRecord run) => ScenarioBundle.Read(run.Snapshot, () => LoadSnapshot(run), cache);

    private ScenarioBundle LoadSnapshot(RunRecord run)
    {
        var zip = new RunFiles(runs, run.Id, run.Token).Read(run.SnapshotBlob[(run.Id.Length + 1)..]);
        try
        {
            if (zip is not null && ScenarioZip.Read(zip) is var bundle && bundle.Digest == run.Snapshot)
            {
                return bundle;
            }
        }
        catch (InputException)
        {
            // It was a good zip when it was stored, so the fault is not the caller's.
        }

        throw new InvalidDataException("The run's snapshot of its scenario is missing or has been changed.");
    }
}
