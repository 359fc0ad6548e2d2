using System.Text.Json;

namespace Foothold.Tests;

/// <summary>Scenarios for the public surveys, which are read as they were published.</summary>
/// <param name="data">Gives the path of a public file.</param>
internal sealed class PublicSurveys(Func<string, string> data)
{
    public string Voles(string model = "\"fit\"") =>
        Scenario(
            $$$""" "path": {{{Of("voles/patch_metrics.csv")}}}, "columns": {"id": "Mpatch", "area": "Len_m"}, "areaUnits": "m2", "crs": 27700""",
            Of("voles/occ.csv"),
            model
        );

    public string Crossbills(string model) =>
        Scenario($"\"path\": {Of("crossbill/sites.csv")}", Of("crossbill/visits.csv"), model);

    public string Pika() =>
        Scenario(
            $$""" "path": {{Of("pika/raw/patch_coordinates.txt")}}, "columns": {"id": "#"}""",
            Of("pika/raw/sampled_census_bodie.txt"),
            "\"fit\""
        );

    public string Aland() =>
        Scenario(
            $$""" "path": {{Of("aland/raw/patch_data.csv")}}, "columns": {"lon": null, "lat": null}, "crs": 3067, "units": "km" """,
            $$$"""{"path": {{{Of("aland/raw/TotalPatchDat.csv.gz")}}}, "columns": {"occupied": "MelC"}}""",
            "\"fit\""
        );

    private static string Scenario(string patches, string surveys, string model) =>
        $$$"""
            {"patches": { {{{patches}}}, "defaults": {"cost": 1}}, "surveys": {{{surveys}}}, "model": {{{model}}},
             "skipIncomplete": true, "horizon": 20, "budget": "10%", "samples": "auto"}
            """;

    private string Of(string file) => JsonSerializer.Serialize(Path.GetFullPath(data(file)));
}
