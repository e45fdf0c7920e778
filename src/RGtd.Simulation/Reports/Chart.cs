using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace RGtd.Simulation;

/// <summary>One chart in the report's style, drawn by OxyPlot as SVG.</summary>
internal sealed class Chart
{
    private const int Width = 540;

    // Okabe and Ito's colors, which stay apart with the common kinds of color blindness, and three more.
    private static readonly OxyColor[] Colors =
        [.. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#333333", "#56B4E9", "#7F3C8D", "#8C6D31", "#999999"]).Select(OxyColor.Parse)];

    private readonly PlotModel _model = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 12,
        Background = OxyColors.White,
        PlotAreaBorderThickness = new(1, 0, 0, 1),
    };

    private readonly Legend _legend = new(Width);
    private readonly List<double> _values = [];
    private readonly List<(int Series, DataPoint[] Points)> _references = [];

    public static int MostSeries => Colors.Length;

    public void Line(int series, string label, IEnumerable<DataPoint> points, bool markers = false)
    {
        var line = new LineSeries { Color = Color(series), StrokeThickness = 1.6, MarkerFill = Color(series), MarkerSize = 3, MarkerType = markers ? MarkerType.Circle : MarkerType.None };
        line.Points.AddRange(points);
        _values.AddRange(line.Points.Select(point => point.Y));
        _model.Series.Add(line);
        _legend.Add(label, Color(series));
    }

    public void Band(int series, IReadOnlyList<(double X, Summary Summary)> points)
    {
        var band = new AreaSeries { Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0, Fill = OxyColor.FromAColor(45, Color(series)) };
        band.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Summary.LowerQuartile)));
        band.Points2.AddRange(points.Select(point => new DataPoint(point.X, point.Summary.UpperQuartile)));
        _values.AddRange(band.Points.Concat(band.Points2).Select(point => point.Y));
        _model.Series.Insert(0, band);
    }

    public void Box(int series, string label, Summary summary)
    {
        var box = new BoxPlotSeries { Stroke = Color(series), Fill = OxyColor.FromAColor(60, Color(series)), BoxWidth = 0.5, StrokeThickness = 1.2 };
        box.Items.Add(new(series, summary.Minimum, summary.LowerQuartile, summary.Median, summary.UpperQuartile, summary.Maximum));
        _values.AddRange([summary.Minimum, summary.Maximum]);
        _model.Series.Add(box);
        _legend.Add(label, Color(series));
    }

    /// <summary>A closed-form value, as a dashed line.</summary>
    public void Reference(int series, params DataPoint[] points)
    {
        if (!points.Any(point => double.IsNaN(point.Y)))
        {
            _references.Add((series, points));
        }
    }

    /// <summary>Draws the chart; null if it has nothing to show.</summary>
    public Figure? Finish(string name, Axis x, string yTitle, string caption)
    {
        if (_values.Count == 0)
        {
            return null;
        }

        // A logarithmic axis suits errors, but has no room for a reference that is 0 or nearly so.
        bool isLogarithmic = _values.Min() > 0 && _values.Max() > 20 * _values.Min();
        double floor = isLogarithmic ? _values.Min() / 1000 : double.NegativeInfinity;
        foreach ((int series, DataPoint[] points) in _references)
        {
            var line = new LineSeries { Color = Color(series), StrokeThickness = 1, LineStyle = LineStyle.Dash };
            line.Points.AddRange(points.Where(point => point.Y >= floor));
            _values.AddRange(line.Points.Select(point => point.Y));
            _model.Series.Add(line);
        }

        Axis y = isLogarithmic ? Logarithmic(yTitle) : new LinearAxis { Title = yTitle, LabelFormatter = Tick };
        (y.Position, y.MajorGridlineStyle, y.MajorGridlineColor, y.MinimumPadding, y.MaximumPadding) = (AxisPosition.Left, LineStyle.Solid, OxyColor.FromRgb(232, 232, 232), 0.04, 0.04);
        (x.Position, x.AxisTitleDistance, y.AxisTitleDistance, y.IntervalLength) = (AxisPosition.Bottom, 10, 14, 45);
        _model.Axes.Add(x);
        _model.Axes.Add(y);
        _model.Padding = new(8, _legend.Height + 10, 26, 8);

        int height = 320 + _legend.Height;
        string svg = SvgExporter.ExportToString(_model, Width, height, isDocument: false).ReplaceLineEndings("\n");
        string drawing = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];
        svg = Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {height}\" role=\"img\">{drawing}{_legend.Svg}</svg>");
        return new(name, svg, caption + (_references.Any(reference => reference.Points.Any(point => point.Y < floor)) ? " Closed-form values at or near 0 lie below the logarithmic axis." : ""));
    }

    public static Axis Linear(string title) => new LinearAxis { Title = title, LabelFormatter = Tick, MinimumPadding = 0, MaximumPadding = 0, IntervalLength = 80 };

    public static Axis Logarithmic(string title) => new LogarithmicAxis { Title = title, LabelFormatter = Tick, MinimumPadding = 0.04, MaximumPadding = 0.04, MinorTickSize = 2 };

    public static Axis Places(int count) => new LinearAxis { Minimum = -0.6, Maximum = count - 0.4, TickStyle = TickStyle.None, LabelFormatter = _ => "" };

    private static OxyColor Color(int series) => Colors[series % Colors.Length];

    private static string Tick(double value) => value.ToString(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e7 ? "#,0.######" : "0.##e0", CultureInfo.InvariantCulture);
}
