namespace Foothold.Formats.Tests.Scenarios;

/// <summary>Visits under merged years, visits with no years, and years of two digits.</summary>
public sealed class SurveyShapeTests
{
    // By year, each patch's finds over its visits.
    private const string TwoVisits = "1/2 0/2 0/1, 0/1 2/2 0/0";
    private const string Rows = "a,1,0,0,\nb,0,0,1,1\nc,0,,,";

    [Theory]
    [InlineData("id,2019,,2020,")]
    [InlineData("id,X2019,X,X2020,X.1")]
    [InlineData("id,2019,Unnamed: 2,2020,Unnamed: 4")]
    [InlineData(",2019,,2020,\nPond,1,2,1,2")]
    [InlineData("Year,2019,2019,2020,2020\nSite,1,2,3,4")]
    [InlineData("Newt counts 2019\n\nPond,2019,,2020,\n,May,June,May,June")]
    [InlineData(",2019,,2020,\nSite,Visit 1,Visit 2,Visit 1,Visit 2")]
    [InlineData(",2019,,2020,\nSite,1st,2nd,1st,2nd")]
    [InlineData(",2019,,2020,\nSite,3/5/2019,9/6/2019,4/5/2020,2/6/2020")]
    [InlineData("id,03/05/19,09/06/19,24/05/20,12/06/20")]
    public void VisitsUnderOneYear_AreAllRead(string headings)
    {
        var project = With($"{headings}\n{Rows}");

        Assert.Equal($"2019: {TwoVisits}", project.Finds());
        Assert.Empty(project.Read().Warnings);
    }

    [Theory]
    [InlineData("```csv\n", "\n```")]
    [InlineData("", "\n\nCounted by the county trust")]
    public void WhatSurroundsTheSurveys_IsPassedOver(string above, string below) =>
        Assert.Equal($"2019: {TwoVisits}", With($"{above}id,2019,,2020,\n{Rows}{below}").Finds());

    [Fact]
    public void AnUnheadedTotal_IsNoVisit_AndIsWarnedOf()
    {
        var project = With("id,2019,,2020,,\na,1,0,0,,1\nb,0,0,1,1,2\nc,0,,,,0");

        Assert.Equal($"2019: {TwoVisits}", project.Finds());
        project.IsWarnedOf("no heading (number 6)");
    }

    [Fact]
    public void ATitleWithYears_IsNoRowOfHeadings() =>
        Assert.Equal(
            "2019: 1/1 0/1 0/0, 0/0 1/1 0/0",
            With("Survey 2019,,Printed 2024\nid,year,count\na,2019,1\nb,2019,0\nb,2020,1").Finds()
        );

    [Theory]
    [InlineData("Pond,x,y,parcel,2019,2020\n,m,m,,count,count\na,0,0,north,1,0\nb,9,0,Süd,0,1", "1/1 0/1, 0/1 1/1")]
    [InlineData("Pond,x,y,parcel,2019,2020\n-,m,m,,n,n\na,0,0,north,1,0\nb,9,0,Süd,0,1", "1/1 0/1, 0/1 1/1")]
    [InlineData(",,,2019,,2020,,\nPond,x,y,1,2,1,2,parcel\na,0,0,1,0,0,0,north\nb,9,0,0,0,1,1,Süd", "1/2 0/2, 0/2 2/2")]
    public void TheSheetOfPatches_HoldsTheSurveysToo_UnderTwoRows(string sheet, string finds)
    {
        var project = With(sheet).Set("{'patches': {'path': 'surveys.csv', 'columns': {'id': 'Pond'}}}");

        Assert.Equal(($"2019: {finds}", "b"), (project.Finds(), project.Occupied()));
    }

    [Theory]
    [InlineData("site,y.1,y.2,y.3,y.4\n" + Rows)]
    [InlineData("site,1-1,1-2,2-1,2-2\n" + Rows)]
    [InlineData("\"\",y.1,y.2,y.3,y.4,day.1,day.2\na,1,0,0,NA,9,30\nb,0,0,1,1,8,31\nc,0,NA,NA,NA,7,NA")]
    [InlineData("a\t1\t0\t0\t-\nb\t0\t0\t1\t1\nc\t0\t-\t-\t-")]
    [InlineData("1\t0\t0\t-\n0\t0\t1\t1\n0\t-\t-\t-")]
    [InlineData(Rows)]
    [InlineData("site,ch,freq\na,100.,1\nb,0011,1\nc,0...,1")]
    [InlineData("/* a */ 100. 1;\n/* b */ 0011 1;\n/* c */ 0... 1;")]
    [InlineData("/*a*/ 100. 1;\n/*b*/ 0011 1;\n/*c*/ 0... 1;")]
    public void VisitsWithNoYears_AreDividedAsTheScenarioSays(string table)
    {
        With(table).IsRefusedWith("4 visits", "\"visitsPerYear\": 2");

        Assert.Equal($"2019: {TwoVisits}", With(table, "'visitsPerYear': 2, 'firstYear': 2019").Finds());
        Assert.Equal("1: 1/1 0/1 0/1, 0/2 2/3 0/0", With(table, "'visitsPerYear': [1, 3]").Finds());
    }

    [Theory]
    [InlineData("id,v1,v2,v3,v4\n" + Rows, "'visitsPerYear': 3", "do not make years of 3")]
    [InlineData("id,v1,v2,v3,v4\n" + Rows, "'visitsPerYear': [2, 0]", "or a list")]
    [InlineData("id,year,seen\na,2019,1", "'visitsPerYear': 3", "no numbered columns")]
    [InlineData("id,ch\na,1001\nb,11", "'visitsPerYear': 2", "leading zeros")]
    [InlineData("id,year,seen\na,2019,1", "'defaults': {'occupied': 1}", "nothing was found")]
    [InlineData("id,date,seen\na,98-04-17,1", "", "\"dates\": \"ymd\"")]
    [InlineData("id,date,seen\na,21-04-17,1\nb,22-04-03,1\nb,21-04-09,0", "", "start or end with the year")]
    public void SurveysThatAreUnclear_AreRefused(string table, string settings, string cause) =>
        Assert.Contains(cause, With(table, settings).Problems()[0].ToString());

    [Theory]
    [InlineData("99", "00", "", 1999)]
    [InlineData("99", "0", "", 1999)]
    [InlineData("4", "5", "", 4)]
    [InlineData("17/04/99", "3/5/00", "", 1999)]
    [InlineData("4/17/21 9:30", "5/3/22 10:00", "", 2021)]
    [InlineData("17-Apr-21", "03May22", "", 2021)]
    [InlineData("17.04.21", "18.04.22", "", 2021)]
    [InlineData("21-04-17", "22-04-03", "'dates': 'ymd'", 2021)]
    public void YearsOfTwoDigits_KeepTheirOrder(string first, string second, string settings, int year) =>
        Assert.Equal(
            $"{year}: 1/1 0/1 0/0, 0/0 1/1 0/0",
            With($"id,year,seen\nb,{second},1\na,{first},1\nb,{first},0", settings).Finds()
        );

    [Theory]
    [InlineData("id,99,00")]
    [InlineData("id,y99,y00")]
    public void HeadingsOfTwoDigits_AreYears(string headings) =>
        Assert.Equal("1999: 1/1 0/1 0/0, 0/1 1/1 0/0", With($"{headings}\na,1,0\nb,0,1").Finds());

    private static Project With(string surveys, string settings = "") =>
        new Project()
            .With("patches.csv", "id,x,y,parcel\na,0,0,north\nb,500,0,Süd\nc,900,0,Süd\n")
            .With("surveys.csv", surveys)
            .Set($"{{'surveys': {{'path': 'surveys.csv'{(settings.Length > 0 ? ", " : "")}{settings}}}}}");
}
