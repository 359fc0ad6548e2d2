namespace Foothold.Formats.Tests.Scenarios;

/// <summary>A column that is not used, and could change what the rows mean, is asked about or warned of.</summary>
public sealed class SpareColumnTests
{
    private const string Ponds = "id,lon,lat,cost\n1,10,50,1\n2,10.1,50,1\n3,10.2,50,1\n";

    [Theory]
    [InlineData("Presence-Absence", "1", "0")]
    [InlineData("pres", "TRUE", "FALSE")]
    [InlineData("Occurrence", "presence", "absence")]
    [InlineData("resp", "1.0", "0.0")]
    [InlineData("PA", "P", "A")]
    public void Absences_UnderAModellersHeading_AreRead(string heading, string yes, string no) =>
        Assert.Equal("1 3", Seen(Places(heading, yes, no, yes)).Occupied());

    [Theory]
    [InlineData("Nachweis", "1", "0", "'columns': {'occupied': 'Nachweis'}")]
    [InlineData("Triturus", "yes", "no", "'columns': {'occupied': 'Triturus'}")]
    [InlineData("Newts", "12", "0", "'columns': {'occupied': 'Newts'}")]
    [InlineData("type", "record", "background", "'where': {'type': 'record'}")]
    [InlineData("class", "1", "-1", "'where': {'class': '1'}")]
    public void Absences_UnderAnyOtherHeading_AreAskedAbout(string heading, string yes, string no, string cure)
    {
        var table = Places(heading, yes, no, yes);
        Seen(table).IsRefusedWith("may mark absences", cure.Replace('\'', '"'));

        Assert.Equal("1 3", Seen(table, cure).Occupied());
        Assert.Equal("1 2 3", Seen(table, "'defaults': {'occupied': true}").Occupied());
    }

    [Fact]
    public void Absences_AddedToADownload_AreFoundToo()
    {
        const string Rows = "\n9,true,10,50,1\n,false,10.1,50,0";
        Assert.Equal("1", Seen($"gbifID,repatriated,lon,lat,pa{Rows}").Occupied());
        Seen($"gbifID,repatriated,lon,lat,z{Rows}").IsWarnedOf("column z");
    }

    [Fact]
    public void Absences_BelowThousandsOfSightings_AreFound() =>
        Seen($"lon,lat,z\n{string.Concat(Enumerable.Repeat("10,50,1\n", 3000))}10.1,50,0").IsRefusedWith("column z");

    [Theory]
    [InlineData("verified", "1,0,1", "may mark absences")]
    [InlineData("Tier", "frog,toad,frog", "If those are species")]
    [InlineData("Datum", "3.5.1985,1.6.2024,2.6.2024", "from 1985 to 2024")]
    [InlineData("Jahr", "1985,2024,2024", "\"where\": {\"Jahr\": \"2024\"}")]
    [InlineData("year", "98,01,01", "from 98 to 01")]
    [InlineData("observed_on", "1985-05-03,2024-06-01,2024-06-02", "from 1985 to 2024")]
    [InlineData("coordinates_obscured", "false,true,false", "obscured")]
    [InlineData("taxon_geoprivacy", "open,obscured,", "obscured")]
    public void BesidePlaces_OneWarningIsGiven(string heading, string cells, string warning) =>
        Seen(Places(heading, cells.Split(','))).IsWarnedOf(warning);

    [Theory]
    [InlineData("lon,lat,observer,date\n10,50,Ann,2024-05-01\n10.1,50,Bo,2024-05-02\n10.2,50,Ann,2024-05-02")]
    [InlineData("n,lon,lat\n0,10,50\n1,10.1,50\n2,10.2,50")]
    [InlineData(
        "quality_grade,lon,lat,scientific_name,captive_cultivated\nresearch,10,50,A,false\ncasual,10.1,50,A,true"
    )]
    [InlineData("id,occupied,feature\n1,1,pond\n2,0,ditch\n3,1,pond")]
    [InlineData("id,visit,occupied\n1,May,1\n1,June,0\n2,May,0\n2,June,0\n3,May,0")]
    public void HarmlessColumns_DrawNoWarning(string table) => Assert.Empty(Seen(table).Read().Warnings);

    [Fact]
    public void ObscuredPlaces_AreRefusedIfThereAreNoOthers_AndTheTrueOnesAreUsed()
    {
        const string Table =
            "latitude,longitude,private_latitude,private_longitude,public_positional_accuracy,coordinates_obscured\n"
            + "50,10,50,10.2,28000,true";
        Seen(Table).IsRefusedWith("every row is obscured");

        Assert.Equal("3", Seen(Table, "'columns': {'lat': 'private_latitude', 'lon': 'private_longitude'}").Occupied());
    }

    [Theory]
    [InlineData("surveys", "id,year,Art,count\n1,2019,frog,1\n1,2019,toad,0\n2,2019,frog,0\n2,2019,toad,0")]
    [InlineData("surveys", "id,year,Art,count\n1,2019,4930,1\n1,2019,5010,0\n2,2019,4930,0\n2,2019,5010,0")]
    [InlineData("surveys", "id,Art,2019,2020\n1,frog,1,1\n1,toad,0,1\n2,frog,0,0")]
    [InlineData("occupied", "id,Art,count\n1,frog,1\n1,toad,0\n2,frog,0")]
    public void KindsBesideRepeatedIds_AreWarnedOf_UntilTheScenarioSays(string key, string table)
    {
        Seen(table, key: key).IsWarnedOf("column Art", "\"where\": {\"Art\"");

        Assert.Empty(Seen(table, "'columns': {'species': null}", key).Read().Warnings);
    }

    [Theory]
    [InlineData("id,year,block,count\n1,2019,north,1\n1,2019,north,0\n2,2019,south,0\n2,2019,south,0")]
    [InlineData("id,year,grazing,count\n1,2019,light,1\n1,2020,heavy,0\n2,2019,light,0\n2,2020,light,0")]
    [InlineData("id,year,visit,ph,count\n1,2019,1,6.5,1\n1,2019,2,7.1,0\n2,2019,1,6.5,0\n2,2019,2,7.1,0")]
    public void ColumnsOfThePatchOrTheVisit_DrawNoWarning(string table) =>
        Assert.Empty(Seen(table, key: "surveys").Read().Warnings);

    [Fact]
    public void OldVisitsToAPatch_AndUnheadedOnes_AreWarnedOf()
    {
        Seen("id,date,count\n1,3/5/2009,4\n1,3/5/2024,0").IsWarnedOf("from 2009 to 2024");
        Seen("id,count,,\n1,0,1,0\n2,0,0,0").IsWarnedOf("2 columns with no heading");
    }

    [Theory]
    [InlineData("surveys", "plot,2019,2020\n1,0,1\n2,1,0")]
    [InlineData("occupied", "site,count\n1,1\n2,0")]
    public void AnotherTablesNumbers_TakenForRowNumbers_AreWarnedOf(string key, string table) =>
        Numbered("lon,lat,cost\n10,50,1\n10.1,50,1", table, key).IsWarnedOf("was taken to number the rows");

    [Fact]
    public void NumberedPatches_AreMatchedByAColumnThatTheSurveysShare_OrRefused()
    {
        const string Surveys = "plot,2019,2020\n1,0,1\n2,1,0";
        Assert.Equal("2", Numbered("plot,lon,lat,cost\n2,10,50,1\n1,10.1,50,1", Surveys, "surveys").Occupied());
        Numbered("plot,lon,lat,cost\n2,10,50,1\n2,10.1,50,1", Surveys, "surveys").IsRefusedWith("holds other values");
    }

    private static string Places(string heading, params string[] cells) =>
        $"lon,lat,{heading}\n10,50,{cells[0]}\n10.1,50,{cells[1]}\n10.2,50,{cells[2]}";

    private static Project Numbered(string patches, string table, string key) =>
        Seen(table, key: key).With("p.csv", patches).Set("{'patches': {'path': 'p.csv', 'columns': {'id': '#'}}}");

    private static Project Seen(string table, string settings = "'where': {}", string key = "occupied") =>
        new Project()
            .With("p.csv", Ponds)
            .With("seen.csv", table)
            .Set($"{{'patches': 'p.csv', 'parcels': null, '{key}': {{'path': 'seen.csv', {settings}}}}}");
}
