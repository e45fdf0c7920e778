using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace RGtd.Simulation;

/// <summary>A chart with a labelled row for each of some things, and their values along the horizontal axis.</summary>
internal sealed class RowChart
{
    private const int Width = 480;
    private const int WidestLabel = 220;
    private const int RowHeight = 30;
    private const double HalfBox = 0.28;

    private readonly PlotModel _model = ChartStyle.NewModel();
    private readonly List<(string Label, string Remark)> _rows = [];
    private readonly List<double> _values = [];

    /// <summary>What stands beside the remarks on the right.</summary>
    public string RemarkTitle { get; init; } = "";

    /// <summary>A row of dots, which are scattered over its height so that they hide each other less.</summary>
    public void Dots(string label, string remark, OxyColor color, IEnumerable<double> values)
    {
        const double GoldenShare = 0.6180339887;
        ScatterSeries dots = Circles(size: 2.2, OxyColor.FromAColor(170, color));
        foreach ((int i, double value) in values.Index())
        {
            double offset = ((0.5 + (i * GoldenShare)) % 1) - 0.5;
            dots.Points.Add(new(value, -_rows.Count + (0.6 * offset)));
            _values.Add(value);
        }

        _model.Series.Add(dots);
        _rows.Add((ChartStyle.Fit(label, WidestLabel), remark));
    }

    /// <summary>A row with an estimate, and its interval if it has one.</summary>
    public void Interval(string label, OxyColor color, IntervalEstimate value) =>
        Interval(label, color, value.Estimate, value.Low, value.High);

    /// <summary>The same from its numbers.</summary>
    public void Interval(string label, OxyColor color, double estimate, double? low = null, double? high = null)
    {
        double y = -_rows.Count;
        if (low is { } from && high is { } to)
        {
            AddLine(color, 2.5, new(from, y), new(to, y));
        }

        ScatterSeries dot = Circles(size: 5, color);
        dot.Points.Add(new(estimate, y));
        _model.Series.Add(dot);
        _values.Add(estimate);
        _rows.Add((ChartStyle.Fit(label, WidestLabel), ""));
    }

    /// <summary>A dashed line across the rows so far, at a value to compare them with.</summary>
    public void Mark(double value)
    {
        DataPoint[] ends = [new(value, 0.6), new(value, 0.4 - _rows.Count)];
        _model.Series.Add(new LineSeries { Color = OxyColors.Gray, LineStyle = LineStyle.Dash, ItemsSource = ends });
        _values.Add(value);
    }

    /// <summary>A row with the quartiles as a box and the range as a line, or with its remark alone.</summary>
    public void Box(string label, string remark, OxyColor color, Summary? summary)
    {
        double y = -_rows.Count;
        if (summary is not null)
        {
            OxyColor faint = Palette.Faint(color);
            var box = new RectangleBarSeries { FillColor = faint, StrokeColor = color, LabelFormatString = null };
            box.Items.Add(new(summary.LowerQuartile, y - HalfBox, summary.UpperQuartile, y + HalfBox));
            _model.Series.Add(box);
            AddLine(color, 1.2, new(summary.Minimum, y), new(summary.Maximum, y));
            AddLine(color, 2.5, new(summary.Median, y - HalfBox), new(summary.Median, y + HalfBox));
        }

        _rows.Add((ChartStyle.Fit(label, WidestLabel), remark));
    }

    /// <summary>Draws the chart; null if it has nothing to show.</summary>
    public Figure? Finish(string name, string xTitle, string caption, bool mayBeLogarithmic)
    {
        if (_values.Count == 0)
        {
            return null;
        }

        Axis x = Axes.OfValues(xTitle, mayBeLogarithmic && Axes.NeedsLogarithm(_values.Min(), _values.Max()));
        x.Position = AxisPosition.Bottom;
        x.AxisTitleDistance = 12;
        x.IntervalLength = 65;
        _model.Axes.Add(x);
        _model.Axes.Add(RowAxis(AxisPosition.Left, row => row.Label));
        _model.Axes.Add(RowAxis(AxisPosition.Right, row => row.Remark));

        bool hasRemarks = _rows.Any(row => row.Remark.Length > 0);
        int plotHeight = Math.Max(140, RowHeight * _rows.Count);
        int left = 16 + _rows.Max(row => ChartStyle.WidthOf(row.Label));
        _model.PlotMargins = new(left, 10, hasRemarks ? 70 : 28, ChartStyle.BottomMargin);
        string overlay =
            hasRemarks ? ChartStyle.UprightTitle(RemarkTitle, Width - 8, middle: 10 + (plotHeight / 2)) : "";
        return new(name, ChartStyle.ToSvg(_model, Width, 10 + plotHeight + ChartStyle.BottomMargin, overlay), caption);
    }

    private static ScatterSeries Circles(double size, OxyColor color) =>
        new() { MarkerType = MarkerType.Circle, MarkerSize = size, MarkerFill = color };

    private void AddLine(OxyColor color, double thickness, DataPoint from, DataPoint to)
    {
        _model.Series.Add(new LineSeries { Color = color, StrokeThickness = thickness, Points = { from, to } });
        _values.AddRange([from.X, to.X]);
    }

    private LinearAxis RowAxis(AxisPosition position, Func<(string Label, string Remark), string> text) => new()
    {
        Key = position.ToString(),
        Position = position,
        Minimum = 0.4 - _rows.Count,
        Maximum = 0.6,
        MajorStep = 1,
        MinorStep = 1,
        TickStyle = TickStyle.None,
        LabelFormatter = y => text(_rows[Math.Clamp((int)Math.Round(-y), 0, _rows.Count - 1)]),
    };
}
