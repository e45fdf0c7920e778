namespace RGtd.Data;

/// <summary>Times, as seconds since 1970.</summary>
internal static class Dates
{
    public const double Day = 86_400;

    // A little less, since the library has no earlier dates.
    private const double SecondsSinceYearOne = 6e10;

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    /// <summary>
    /// The time of each label, if all are times or blanks. The labels together show whether the day comes first. If
    /// they do not, and it matters to their order, they are no times.
    /// </summary>
    public static LargeArray<double>? Read(LabelStore labels)
    {
        LargeArray<double>? monthFirst = Read(labels, DateTimeFormatInfo.InvariantInfo);
        bool isIso = monthFirst is not null && labels[0].IndexOfAnyExceptInRange('0', '9') == 4;
        LargeArray<double>? dayFirst = isIso ? null : Read(labels, DayFirst);
        if (monthFirst is null || dayFirst is null)
        {
            return monthFirst ?? dayFirst;
        }

        IEnumerable<int> OrderBy(LargeArray<double> times) => labels.All.OrderBy(label => times[label]);
        return OrderBy(monthFirst).SequenceEqual(OrderBy(dayFirst)) ? monthFirst : null;
    }

    public static string Text(double seconds)
    {
        string format = seconds % Day == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFF";
        return Math.Abs(seconds) < SecondsSinceYearOne
            ? DateTime.UnixEpoch.AddSeconds(seconds).ToString(format, CultureInfo.InvariantCulture)
            : Invariant($"{seconds}");
    }

    /// <summary>A count of one of NumPy's units, such as ns. Months and years count as of average length.</summary>
    public static double SecondsOf(long count, string unit) => unit switch
    {
        _ when count == long.MinValue => double.NaN,
        "Y" => count * 365.2425 * Day,
        "M" => count * 365.2425 / 12 * Day,
        "W" => count * 7 * Day,
        "D" => count * Day,
        "h" => count * 3600.0,
        "m" => count * 60.0,
        "ms" => count / 1e3,
        "us" => count / 1e6,
        "ns" => count / 1e9,
        "ps" => count / 1e12,
        _ => count,
    };

    /// <summary>The months since the year 0 of a number such as 202312; NaN for any other.</summary>
    public static double OfMonthNumber(double number)
    {
        (double year, double month) = (Math.Floor(number / 100), number % 100);
        bool isMonth = year is >= 1900 and < 2200 && month is >= 1 and <= 12 && double.IsInteger(month);
        return isMonth ? (12 * year) + month : double.NaN;
    }

    /// <summary>The time of a number such as 20231231; NaN for any other.</summary>
    public static double OfDayNumber(double number) => double.IsNaN(OfMonthNumber(Math.Floor(number / 100)))
        ? double.NaN
        : Seconds(Invariant($"{number:0000-00-00}"), DateTimeFormatInfo.InvariantInfo);

    private static LargeArray<double>? Read(LabelStore labels, DateTimeFormatInfo format)
    {
        var times = new LargeList<double>(labels.Kinds.Memory);
        for (int label = 0; label < labels.Count; label++)
        {
            times.Add(Seconds(labels.Text(label), format));
            if (double.IsNaN(times[label]) && labels.Kinds[label] != LabelKind.Missing)
            {
                return null;
            }
        }

        return times.ToArray();
    }

    /// <summary>The library would also take May, or the range 1-5, for a date of this year.</summary>
    private static double Seconds(string text, DateTimeFormatInfo format)
    {
        int digits = text.Count(char.IsAsciiDigit);
        bool showsMonth = text.AsSpan().Count('/') == 2 || text.Any(char.IsLetter);
        bool isWhole = digits >= 6 || text.Contains(':') || (digits >= 4 && showsMonth);
        return isWhole && DateTimeOffset.TryParse(text, format, DateTimeStyles.AssumeUniversal, out var date)
            ? (date - DateTimeOffset.UnixEpoch).TotalSeconds
            : double.NaN;
    }
}
