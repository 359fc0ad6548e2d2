using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>Settles what is to be fitted, and refuses what the surveys cannot support.</summary>
internal static class FitRules
{
    private const string Instead =
        "or give the parameters as numbers or [low, high] ranges from what is known of the species.";
    private static readonly string[] OfColonisation =
    [
        "dispersalDistance",
        "colonization",
        "radius",
        "alpha",
        "decay",
        "background",
    ];

    public static FitRequest Request(ModelSettings model, SurveyHistory surveys, Landscape landscape)
    {
        var hasOneSize =
            landscape.Patches.Where(patch => patch.Habitat > 0).DistinctBy(patch => patch.Hectares).Take(2).Count() < 2;
        return new FitRequest([.. model.Candidates.Select(Settled)], surveys)
        {
            TriesBackground = model.LeftToChoose.Contains("background"),
            UnsurveyedAreUnknown = model.UnsurveyedAreUnknown,
        };

        Candidate Settled(Candidate candidate)
        {
            var type = candidate.Type;
            if (model.LeftToChoose.Contains("detection") && surveys.HasMisses)
            {
                candidate = candidate.With(type.Detection, ParameterSetting.Fitted);
            }

            // Where all patches are alike, their size can explain nothing.
            var exponents = candidate.Fitted.Where(i =>
                model.Candidates.Count > 1 && hasOneSize && type.Parameters[i].Scale == ParameterScale.Plain
            );
            return exponents.Aggregate(candidate, (held, i) => held.With(i, ParameterSetting.Fixed(0)));
        }
    }

    /// <exception cref="InputException">The surveys say too little.</exception>
    public static void Check(FitRequest request, string file)
    {
        var surveys = request.Surveys;
        var turnover = surveys.Turnover();
        bool Fits(string parameter) => request.Candidates.Any(candidate => candidate.Fits(parameter));
        if (surveys.Censuses.Length < 2)
        {
            throw new InputException(
                file,
                null,
                $"The surveys cover one year, {surveys.FirstYear}, so they show no change to fit a model to.",
                $"Add another year, {Instead}"
            );
        }

        var hasZeros = !surveys.Visits.Zip(surveys.Finds).All(year => year.First.SequenceEqual(year.Second));
        var filling = new TableSpec("surveys", file).With("\"defaults\": {\"occupied\": 0}");
        var ofZeros =
            "Add the visits that found nothing, which a fit needs. "
            + $"If every patch was surveyed in each of these years, say that the others were empty: {filling}.";
        if (turnover.Transitions == 0)
        {
            throw new InputException(
                file,
                null,
                "No patch was surveyed in two censuses running, so no change was seen.",
                $"Survey the same patches again, {Instead}"
                    + (hasZeros ? "" : $" The table also has no zeros. {ofZeros}")
            );
        }

        if (!hasZeros)
        {
            throw new InputException(file, null, "The table has no zeros: it lists only what was found.", ofZeros);
        }

        if (turnover.Colonised == 0 && OfColonisation.Any(Fits))
        {
            throw new InputException(
                file,
                null,
                $"No colonisation was ever seen: of {Phrases.Count(turnover.StayedEmpty, "empty patch")} "
                    + "that were surveyed again, none was occupied.",
                $"Add more years, {Instead}"
            );
        }

        if (Fits("detection") && !surveys.HasRepeatVisits)
        {
            throw new InputException(
                file,
                null,
                "Detection is fitted to repeat visits, and no patch has two in one year.",
                "Give each visit its own row or column, or give detection as a number."
            );
        }
    }
}
