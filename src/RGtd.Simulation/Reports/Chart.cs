using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace RGtd.Simulation;

/// <summary>A chart of values against a number, drawn by OxyPlot.</summary>
/// <param name="title">What stands above the legend, if anything.</param>
/// <param name="width">The width, which is less for a panel.</param>
internal sealed class Chart(string? title = null, int width = 480)
{
    private readonly PlotModel _model = ChartStyle.NewModel();
    private readonly Legend _legend = new(width, title);
    private readonly List<double> _values = [];
    private readonly List<(OxyColor Color, DataPoint[] Points)> _references = [];
    private readonly List<(string Label, LineSeries Series)> _lines = [];
    private readonly List<ScatterSeries> _marks = [];

    /// <summary>The range of the vertical axis, where panels share one. By default it holds all values.</summary>
    public (double Least, double Most)? Range { get; init; }

    /// <summary>Whether the vertical axis stays linear, however wide the range.</summary>
    public bool IsLinear { get; init; }

    /// <summary>The sentence that explains the dashed lines, if any are drawn.</summary>
    public string ReferenceCaption { get; init; } = "Dashed lines are the fixed points that these runs approach.";

    public void Line(OxyColor color, string label, IEnumerable<DataPoint> points, MarkerType marker = MarkerType.None)
    {
        DataPoint[] all = [.. points];
        if (all.Length > 0)
        {
            double size = all.Length == 1 ? 4.5 : 2.8;
            var line = new LineSeries { Color = color, MarkerFill = color, MarkerSize = size, MarkerType = marker };
            AddLine(label, line, all, marker);
        }
    }

    /// <summary>
    /// A line of many points. It has a few markers, apart from those of the others, to tell it from them without color.
    /// </summary>
    /// <param name="label">Its name in the legend.</param>
    /// <param name="place">Which line it is, and of how many.</param>
    public void Curve(OxyColor color, string label, DataPoint[] points, (int Index, int Count) place)
    {
        const int Markers = 4;
        MarkerType marker = Palette.MarkerAt(place.Index);
        var marks = new ScatterSeries { MarkerType = marker, MarkerSize = 3.6, MarkerFill = color };
        for (int i = 0; i < Markers; i++)
        {
            double share = (i + ((place.Index + 0.5) / place.Count)) / Markers;
            DataPoint point = points[(int)(share * points.Length)];
            marks.Points.Add(new(point.X, point.Y));
        }

        _marks.Add(marks);
        AddLine(label, new() { Color = color }, points, marker);
    }

    /// <summary>A band behind the lines. Points without both ends are left out.</summary>
    public void Band(OxyColor color, IEnumerable<(double X, double Low, double High)> points)
    {
        OxyColor none = OxyColors.Transparent;
        var band = new AreaSeries { Color = none, Color2 = none, StrokeThickness = 0, Fill = Palette.Faint(color) };
        foreach ((double x, double low, double high) in points.Where(point => double.IsFinite(point.High - point.Low)))
        {
            band.Points.Add(new(x, low));
            band.Points2.Add(new(x, high));
            _values.AddRange([low, high]);
        }

        _model.Series.Insert(0, band);
    }

    /// <summary>Bars that stand on 0.</summary>
    public void Bars(OxyColor color, IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries
        {
            FillColor = color,
            StrokeColor = OxyColors.White,
            StrokeThickness = 0.5,
            LabelFormatString = null,
        };
        foreach ((double from, double to, double height) in bars)
        {
            series.Items.Add(new(from, 0, to, height));
            _values.AddRange([0, height]);
        }

        _model.Series.Add(series);
    }

    /// <summary>A closed-form value, as a dashed line. It has a gap where a value is NaN.</summary>
    public void Reference(OxyColor color, params DataPoint[] points) => _references.Add((color, points));

    /// <summary>Draws the chart; null if it has nothing to show.</summary>
    public Figure? Finish(string name, Axis x, string yTitle, string caption)
    {
        if (_values.Count == 0)
        {
            return null;
        }

        // The first line is the one that matters most, so it is drawn on top.
        foreach ((_, LineSeries line) in Enumerable.Reverse(_lines))
        {
            _model.Series.Add(line);
        }

        _marks.ForEach(_model.Series.Add);

        (double least, double most) = Range ?? (_values.Min(), _values.Max());
        bool isLogarithmic = !IsLinear && Axes.NeedsLogarithm(least, most);
        string aboutReferences = AddReferences(floor: isLogarithmic ? least / 1000 : double.NegativeInfinity);

        Axis y = Axes.OfValues(title: "", isLogarithmic);
        y.Position = AxisPosition.Left;
        y.IntervalLength = 42;
        if (Range is not null)
        {
            y.Minimum = least;
            y.Maximum = most;
        }

        x.Position = AxisPosition.Bottom;
        x.AxisTitleDistance = 12;
        _model.Axes.Add(x);
        _model.Axes.Add(y);

        int top = _legend.Height + 10;
        int height = (width * 2 / 3) + _legend.Height;
        _model.PlotMargins =
            new(Axes.HasWideTicks(least, most, isLogarithmic) ? 84 : 66, top, 28, ChartStyle.BottomMargin);
        int middle = (top + height - ChartStyle.BottomMargin) / 2;
        string overlay = _legend.ToSvg() + ChartStyle.UprightTitle(yTitle, x: 16, middle);
        string svg = ChartStyle.ToSvg(_model, width, height, overlay);
        return new(name, svg, caption + aboutReferences + AboutHiddenLines());
    }

    private static bool Coincide(LineSeries one, LineSeries other) =>
        one.Points.Count > 1
        && one.Points.Count == other.Points.Count
        && one.Points.Zip(other.Points).All(pair => AreLevel(pair.First, pair.Second));

    private static bool AreLevel(DataPoint one, DataPoint other) => Math.Abs(one.Y - other.Y) <= 1e-6 * Math.Abs(one.Y);

    private void AddLine(string label, LineSeries line, DataPoint[] points, MarkerType legendMarker)
    {
        line.StrokeThickness = 1.6;
        line.Points.AddRange(points);
        _values.AddRange(points.Select(point => point.Y).Where(double.IsFinite));
        _lines.Add((label, line));
        _legend.Add(label, line.Color, legendMarker);
    }

    /// <summary>Rules that are the same on a problem would otherwise seem to be missing.</summary>
    private string AboutHiddenLines() => string.Concat(
        from line in _lines
        let top = _lines.Find(other => Coincide(other.Series, line.Series))
        where top.Series is not null && top.Series != line.Series
        select $" The line of {line.Label} lies under that of {top.Label}.");

    /// <summary>A logarithmic axis suits errors, but has no room for a reference that is 0 or nearly so.</summary>
    /// <returns>What the caption should add.</returns>
    private string AddReferences(double floor)
    {
        var shown = _references.FindAll(each => each.Points.Any(point => point.Y >= floor));
        foreach ((OxyColor color, DataPoint[] points) in shown)
        {
            var line = new LineSeries { Color = color, StrokeThickness = 1, LineStyle = LineStyle.Dash };
            line.Points.AddRange(points.Select(point => point.Y >= floor ? point : DataPoint.Undefined));
            _model.Series.Add(line);
        }

        bool anyHidden = _references.Any(each => each.Points.Any(point => point.Y < floor));
        string aboutShown = shown.Count > 0 ? " " + ReferenceCaption : "";
        return aboutShown + (anyHidden ? " Fixed points at or near 0 lie below the logarithmic axis." : "");
    }
}
