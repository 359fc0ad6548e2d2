using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Reading.Surveys;

namespace Foothold.Runs.Conservation;

/// <summary>Fits a scenario's models outside a run, with the result that a run's stage has.</summary>
/// <param name="progress">Told of each step, in a few words.</param>
internal sealed class ModelFits(int threads, IProgress<string>? progress = null)
{
    /// <summary>Null unless the species' model waits for a fit.</summary>
    public static Fitter? FitterOf(Species species) =>
        species is { Model: UnfittedModel, Surveys: { } request } ? new Fitter(request, species.Landscape) : null;

    /// <summary>On all of this machine's cores.</summary>
    /// <param name="stop">Cuts the fits short, which their verdicts then say.</param>
    public static Scenario Needed(Scenario scenario, CancellationToken stop = default) =>
        new ModelFits(Environment.ProcessorCount).Fit(scenario, stop);

    /// <summary>Also holds a model whose parameters are all given against its surveys.</summary>
    /// <exception cref="InputException">There are no surveys, or too few.</exception>
    public Scenario OfAllSurveys(Scenario scenario, CancellationToken stop)
    {
        var file = scenario.Origin.ScenarioFile;
        var requests = scenario.Species.Select(species => species.Surveys).OfType<FitRequest>().ToList();
        if (requests.Count == 0)
        {
            throw new InputException(
                file,
                null,
                "There is nothing to fit: that takes surveys, and a territorial or incidence model.",
                "Add \"surveys\": \"surveys.csv\" and \"model\": \"fit\"."
            );
        }

        requests.ForEach(request => FitRules.Check(request, file));
        return Fit(
            scenario with
            {
                Species =
                [
                    .. scenario.Species.Select(species =>
                        species.Surveys is null ? species : species with { Model = new UnfittedModel() }
                    ),
                ],
            },
            stop
        );
    }

    private Scenario Fit(Scenario scenario, CancellationToken stop)
    {
        Fit? FitOf(Species species, int place)
        {
            var which = scenario.Species.Count > 1 ? $"species {place + 1} of {scenario.Species.Count}: " : "";
            return FitterOf(species)?.Run(threads, step => progress?.Report(which + step), stop);
        }

        return scenario.With([.. scenario.Species.Select(FitOf)]);
    }
}
