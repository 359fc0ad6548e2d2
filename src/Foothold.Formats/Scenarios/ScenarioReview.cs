using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Goals;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>Says what a scenario amounts to, and warns where it leaves nothing to choose.</summary>
internal sealed class ScenarioReview
{
    private readonly Scenario scenario;
    private readonly Landscape landscape;

    public ScenarioReview(Scenario scenario)
    {
        this.scenario = scenario;
        landscape = scenario.Landscape;
        Warnings.AddRange(scenario.Notes.Where(scenario.Warnings.Contains));
        DescribePatches();
        DescribeParcels();
        Facts.AddRange(DecisionFacts.Of(scenario));

        // The best guess of uncertain parameters will do for a few trials.
        var central = scenario with
        {
            Species =
            [
                .. scenario.Species.Select(one =>
                    one with
                    {
                        Model = (one.Model as UncertainModel)?.Central ?? one.Model,
                    }
                ),
            ],
        };
        var expansion = scenario.NeedsFit || ScenarioRules.Dates(scenario).Any() ? null : central.Expand();
        var futures = expansion is null
            ? null
            : new FutureSource(expansion, scenario.Cascades).Numbered(scenario.Seed, SamplePurpose.Training);
        foreach (var (place, species) in scenario.Species.Index())
        {
            DescribeSpecies(species);
            Warnings.AddRange(
                expansion is null || futures is null
                    ? []
                    : new ModelReview(scenario, expansion, futures, place, Facts).Run()
            );
        }
    }

    public List<(string Topic, string Text)> Facts { get; } = [];

    public List<string> Warnings { get; } = [];

    private static string Length(double metres) => metres < 2000 ? $"{metres:#,0.#} m" : $"{metres / 1000:#,0.#} km";

    private void DescribePatches()
    {
        var patches = landscape.Patches;
        var targets = patches.Count(patch => patch.Weight > 0);
        Facts.Add(
            (
                "Patches",
                $"{patches.Count:N0}, of which {patches.Count(patch => patch.Occupied):N0} occupied{(targets < patches.Count ? $" and {targets:N0} with a weight above 0" : "")}"
            )
        );
        if (targets == 0)
        {
            Warnings.Add("Every weight is 0, so every plan has the value 0.");
        }

        if (scenario.Geography is { } geography)
        {
            var box = new NetTopologySuite.Geometries.Envelope();
            foreach (var shape in geography.Patches)
            {
                box.ExpandToInclude(shape.EnvelopeInternal);
            }

            var farthest = patches.MaxBy(patch => patch.Position.DistanceTo(patches[0].Position))!.Position;
            Facts.Add(
                (
                    "Extent",
                    geography.IsLonLat
                        ? $"about {Length(patches.Max(patch => patch.Position.DistanceTo(farthest)))} across; longitude {box.MinX:F3} to {box.MaxX:F3}, latitude {box.MinY:F3} to {box.MaxY:F3}"
                        : $"{Length(box.Width)} by {Length(box.Height)}"
                )
            );
            if (
                geography.Patches.All(shape => shape.Area == 0)
                && patches.Count > 10
                && !geography.IsLonLat
                && patches.Sum(patch => patch.Area) > 10 * box.Area
                && box.Area > 0
            )
            {
                Warnings.Add(
                    "The patches' areas add up to far more than their extent. Check \"units\" and \"areaUnits\"."
                );
            }
        }

        if (
            patches.Select(patch => patch.Area / 1e4).Where(area => area > 0).Order().ToList()
            is [var least, .., var most] areas
        )
        {
            Facts.Add(("Areas", $"{least:#,0.####} to {most:#,0.##} ha, median {areas[areas.Count / 2]:#,0.####} ha"));
        }
    }

    private void DescribeParcels()
    {
        var statuses = landscape.Parcels.CountBy(parcel => parcel.Status).OrderBy(status => status.Key);
        Facts.Add(
            (
                "Parcels",
                $"{landscape.Parcels.Count:N0}: "
                    + string.Join(
                        ", ",
                        statuses.Select(status => $"{status.Value:N0} {status.Key.ToString().ToLowerInvariant()}")
                    )
            )
        );
        var budget = scenario.Budget.AmountFor(landscape);
        Facts.Add(
            (
                "Budget",
                $"{Phrases.Amount(budget)} of the {Phrases.Amount(landscape.CostOfEverything)} that everything costs"
                    + (scenario.MaxParcels is { } most ? $", for at most {Phrases.Count(most, "parcel")}" : "")
            )
        );
        Facts.Add(
            (
                "Horizon",
                $"{Phrases.Count(scenario.Horizon, "year")}, {(scenario.AutoSamples ? "as many samples as it takes" : Phrases.Count(scenario.Samples, "sample"))}"
            )
        );

        var available = landscape.ParcelsThatAre(ParcelStatus.Available);
        var required = landscape.ParcelsThatAre(ParcelStatus.Required);
        var spare = budget - required.Sum(parcel => landscape.Parcels[parcel].Cost);
        if (available.Length == 0)
        {
            Warnings.Add("No parcel is available, so there is nothing to choose.");
        }
        else if (available.All(parcel => landscape.Parcels[parcel].Cost > spare))
        {
            Warnings.Add(
                "The budget buys none of the available parcels."
                    + (
                        scenario.Budget is { IsPercentage: false, Number: > 0 and <= 100 }
                            ? " A percentage needs its sign, as in \"10%\"."
                            : ""
                    )
            );
        }
        else if (
            scenario is { Goal.Objective: not Objective.LeastCost, Instalments.Count: 0 }
            && budget >= landscape.CostOfEverything
            && !(scenario.MaxParcels < available.Length + required.Length)
        )
        {
            Warnings.Add("The budget buys everything, so there is nothing to choose.");
        }

        if (
            available
                .Except(landscape.Patches.SelectMany(patch => patch.Parcels))
                .Select(parcel => landscape.Parcels[parcel].Id)
                .ToList()
            is [_, ..] bare
        )
        {
            Warnings.Add(
                $"There is no patch in {Phrases.Count(bare.Count, "available parcel")} ({Phrases.Some(bare)}). Their cost still counts towards a percentage budget."
            );
        }
    }

    private void DescribeSpecies(Species species)
    {
        Facts.AddRange(DecisionFacts.Of(species));
        if (species.Surveys is { } request)
        {
            DescribeSurveys(request.Surveys);
        }

        if (species.Model is UnfittedModel)
        {
            Facts.Add(("Model", "to be fitted; foothold fit shows how well it does"));
        }
    }

    private void DescribeSurveys(SurveyHistory surveys)
    {
        var turnover = surveys.Turnover();
        Facts.Add(
            (
                "Surveys",
                $"{Phrases.Count(surveys.Censuses.Length, "year")} from {surveys.FirstYear} to {surveys.FirstYear + surveys.Years - 1}, with "
                    + $"{Phrases.Count(turnover.Colonised, "colonisation")} and {Phrases.Count(turnover.Emptied, "extinction")}{(surveys.HasRepeatVisits ? ", and repeat visits" : "")}"
            )
        );
    }
}
