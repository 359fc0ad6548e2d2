using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>
/// What a scenario says of a species: where it is, how it spreads, how it was surveyed, and what it counts for.
/// </summary>
internal sealed class SpeciesSettings
{
    /// <summary>Those that the scenario itself may have too, for every species that lacks its own.</summary>
    public static readonly string[] SharedKeys = ["occupied", "surveys", "model", "links", "habitat", "target"];

    public static readonly string[] Keys = ["name", "weight", .. SharedKeys];

    /// <param name="own">Its entry in the list of species; the root if there is no list.</param>
    private SpeciesSettings(JsonSection own, JsonSection root)
    {
        JsonSection HolderOf(string key) => own[key] is null && root[key] is not null ? root : own;
        if (own != root)
        {
            own.AllowOnly(Keys);
            own.Require("name", "\"newt\"");
            Name = own.Text("name") ?? "?";
            Weight = own.Number("weight", 0, 1e9, "a weight of 0 or more") ?? 1;
        }

        if (root["cascades"] is null)
        {
            HolderOf("model")
                .Require(
                    "model",
                    """{"type": "territorial", "radius": 3000, "alpha": 0.1, "decay": 0.001, "extinction": 0.2}"""
                );
        }

        var occupied = HolderOf("occupied");
        HasOccupancy = occupied["occupied"] is not null;
        if (occupied["occupied"] is { ValueKind: JsonValueKind.Array } list)
        {
            OccupiedIds = [.. list.EnumerateArray().Select(id => JsonSection.TextOf(id) ?? id.GetRawText())];
        }
        else if (
            occupied["occupied"] is { } value
            && HabitatSettings.NamesRaster(value)
            && (own != root || HasRasterKey(value))
        )
        {
            OccupancyRaster = TableSettings.Raster(occupied, "occupied");
        }
        else
        {
            Occupancy = TableSettings.Read(occupied, "occupied", TableSettings.OccupancyKeys, Columns.OfOccupancy);
        }

        Model = ModelSettings.Read(HolderOf("model"));
        HasSurveys = HolderOf("surveys")["surveys"] is not null;
        Surveys = TableSettings.Read(HolderOf("surveys"), "surveys", TableSettings.SurveyKeys, Columns.OfSurveys);
        Habitat = HabitatSettings.Read(HolderOf("habitat"));
        Target = HolderOf("target").Number("target", 1e-9, 1e15, "the value to reach, above 0");
        if (
            root["objective"] is { } objective
            && JsonSection.TextOf(objective)?.ToLowerInvariant() is "leastcost" or "worstspecies"
        )
        {
            HolderOf("target").Require("target", "25");
        }

        if (Model.FitsAnything && !HasSurveys)
        {
            own.Refuse(
                "surveys",
                "The model is to be fitted, and there are no surveys to fit it to.",
                "Add \"surveys\": \"surveys.csv\", or give each parameter a number or a range."
            );
        }

        if (own["links"] is not null && HolderOf("model") != own)
        {
            own.Refuse("links", "The table would not be used.", "Give the species a model of its own.");
        }
    }

    /// <summary>Empty if the scenario has no list of species.</summary>
    public string Name { get; } = "";

    public double Weight { get; } = 1;

    public double? Target { get; }

    /// <summary>Whether occupancy is given apart from the patches table.</summary>
    public bool HasOccupancy { get; }

    public TableSpec? Occupancy { get; }

    public RasterSpec? OccupancyRaster { get; }

    public IReadOnlyList<string>? OccupiedIds { get; }

    public ModelSettings Model { get; }

    /// <summary>Whether surveys are named at all, however badly.</summary>
    public bool HasSurveys { get; }

    public TableSpec? Surveys { get; }

    public HabitatSettings? Habitat { get; }

    /// <summary>Empty only if the list was refused.</summary>
    public static List<SpeciesSettings> ReadAll(JsonSection root)
    {
        if (root["species"] is not { } list)
        {
            return [new(root, root)];
        }

        if (
            list.ValueKind != JsonValueKind.Array
            || list.GetArrayLength() is 0 or > Limits.Species
            || list.EnumerateArray().Any(item => item.ValueKind != JsonValueKind.Object)
        )
        {
            root.RefuseValue("species", $"Give a list of 1 to {Limits.Species} objects, each with a name and a model.");
            return [];
        }

        var sections = list.EnumerateArray().Select((item, place) => root.Within(item, $"species[{place}]")).ToList();
        foreach (
            var key in SharedKeys.Where(key =>
                root[key] is not null && sections.TrueForAll(own => own[key == "links" ? "model" : key] is not null)
            )
        )
        {
            root.Refuse(key, "Every species has its own, so this one would not be used.", "Remove it.");
        }

        var all = sections.ConvertAll(own => new SpeciesSettings(own, root));
        foreach (var (name, _) in all.CountBy(one => one.Name).Where(name => name.Value > 1))
        {
            root.Refuse("species", $"The name {Phrases.Quote(name)} is given twice.", "Give each species its own.");
        }

        return all;
    }

    // By itself, a raster under "occupied" is a layer of sightings.
    private static bool HasRasterKey(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && value.EnumerateObject().Any(key => RasterSettings.IsOwnKey(key.Name));
}
