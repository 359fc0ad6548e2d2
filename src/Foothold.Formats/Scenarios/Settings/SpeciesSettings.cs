using System.Text.Json;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>What a scenario says of a species: where it is, how it spreads, and how it was surveyed.</summary>
internal sealed class SpeciesSettings
{
    public SpeciesSettings(JsonSection section)
    {
        HasOccupancy = section["occupied"] is not null;
        if (section["occupied"] is { ValueKind: JsonValueKind.Array } list)
        {
            OccupiedIds = [.. list.EnumerateArray().Select(id => JsonSection.TextOf(id) ?? id.GetRawText())];
        }
        else
        {
            Occupancy = TableSettings.Read(section, "occupied", TableSettings.OccupancyKeys, Columns.OfOccupancy);
        }

        Model = ModelSettings.Read(section);
        HasSurveys = section["surveys"] is not null;
        Surveys = TableSettings.Read(section, "surveys", TableSettings.AnyTableKeys, Columns.OfSurveys);
        if (Model.FitsAnything && !HasSurveys)
        {
            section.Refuse(
                "surveys",
                "The model is to be fitted, and there are no surveys to fit it to.",
                "Add \"surveys\": \"surveys.csv\", or give each parameter a number or a range."
            );
        }
    }

    /// <summary>Whether occupancy is given apart from the patches table.</summary>
    public bool HasOccupancy { get; }

    public TableSpec? Occupancy { get; }

    public IReadOnlyList<string>? OccupiedIds { get; }

    public ModelSettings Model { get; }

    /// <summary>Whether surveys are named at all, however badly.</summary>
    public bool HasSurveys { get; }

    public TableSpec? Surveys { get; }
}
