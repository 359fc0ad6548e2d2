using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Reading;

namespace Foothold.Runs.Conservation;

/// <summary>Fits a scenario's models outside a run, with the result that a run's stage has.</summary>
internal static class ModelFits
{
    /// <summary>Null unless the species' model waits for a fit.</summary>
    public static Fitter? FitterOf(Species species) =>
        species is { Model: UnfittedModel, Surveys: { } request } ? new Fitter(request, species.Landscape) : null;

    /// <param name="stop">Cuts the fits short, which their verdicts then say.</param>
    public static Scenario Needed(Scenario scenario, CancellationToken stop = default)
    {
        var fits = scenario.Species.Select(species => FitterOf(species)?.Run(stop)).ToList();
        return scenario.With(
            fits.ConvertAll(fit => fit is null ? null : fit with { IsCutShort = stop.IsCancellationRequested })
        );
    }

    /// <summary>Also holds a model whose parameters are all given against its surveys.</summary>
    /// <exception cref="InputException">There are no surveys, or too few.</exception>
    public static Scenario OfAllSurveys(Scenario scenario)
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
        return Needed(
            scenario with
            {
                Species =
                [
                    .. scenario.Species.Select(species =>
                        species.Surveys is null ? species : species with { Model = new UnfittedModel() }
                    ),
                ],
            }
        );
    }
}
