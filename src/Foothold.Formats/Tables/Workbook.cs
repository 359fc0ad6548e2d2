using System.Text;
using ExcelDataReader;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <summary>
/// Reads Excel workbooks. A formula gives the value that was saved with it, and an error such as #N/A an empty cell.
/// </summary>
internal static class Workbook
{
    public const string Format = "an Excel workbook";
    private const int RowsInASheet = 1 << 20;

    /// <summary>The names of the sheets that are not hidden or empty.</summary>
    public static List<string> Sheets(SourceFile file) => file.Parse(Format, () =>
        {
            using var reader = Open(file);
            var names = new List<string>();
            do
            {
                if (reader.FieldCount > 0 && reader.VisibleState is null or "visible")
                {
                    names.Add(reader.Name);
                }
            } while (reader.NextResult());
            return names;
        });

    public static IEnumerable<TypedRow> Rows(SourceFile file, string sheet)
    {
        using var reader = Open(file);
        while (reader.Name != sheet && reader.NextResult()) { }

        if (
            reader.FieldCount > Limits.Columns
            || reader.RowCount > RowsInASheet
            || (long)reader.FieldCount * reader.RowCount > Limits.WorksheetCells
        )
        {
            throw Limits.Exceeded(
                file.Name,
                $"{Phrases.Count(Limits.WorksheetCells, "cell")} in a sheet",
                "Copy the cells that are needed to a new workbook."
            );
        }

        while (reader.Read())
        {
            yield return new TypedRow([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }
    }

    private static IExcelDataReader Open(SourceFile file)
    {
        // The library asks for Windows-1252 by number, whatever the file holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateReader(file.Open());
    }
}
