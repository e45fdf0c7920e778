namespace RGtd.Data;

/// <summary>Whole lines of a file.</summary>
/// <param name="Text">The lines.</param>
/// <param name="Line">The number of the first, from 1.</param>
internal sealed record TextBlock(string Text, long Line);

/// <summary>
/// The one place where bytes become text: as UTF-8, or as a byte-order mark or the user says. All else is refused.
/// </summary>
internal sealed class TextInput(InputFile file)
{
    // A string of this length stays off the heap for large objects, whose pages would be mapped anew for each block.
    private const int BlockLength = 40_000;

    // This is no character, so it can stand for bytes that are none.
    private const char Undecodable = '\uFFFF';

    // It needs no closing, since the file owns the stream.
    private readonly StreamReader _reader = ReaderOf(file);

    private char[] _buffer = [];
    private int _length;
    private long _line = 1;

    /// <summary>Whether the last block has been taken.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>A user's text as it may stand in a message: short, and without control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int MostShown = 40;
        string start = text[..Math.Min(text.Length, MostShown)].ToString();
        string printable = string.Concat(start.Select(c => char.IsControl(c) ? ' ' : c));
        return text.Length > MostShown ? $"'{printable}...'" : $"'{printable}'";
    }

    /// <summary>The first few of some texts, each in quotes.</summary>
    public static string Quote(IEnumerable<string> texts, int most = 5)
    {
        string[] first = [.. texts.Take(most + 1)];
        return string.Join(", ", first.Select((text, place) => place < most ? Quote(text) : "..."));
    }

    /// <summary>The start of the text.</summary>
    public string ReadUpTo(int most)
    {
        while (_length < most && Fill((int)Math.Min(most, Math.Max(BlockLength, 2L * _length))))
        {
        }

        return new(_buffer, 0, _length);
    }

    /// <summary>The next lines; null after the last. A line that passes the limit on rows comes cut off.</summary>
    /// <param name="hasQuotes">Whether a line break in double quotes is part of a cell.</param>
    /// <param name="leastLines">How many are wanted, if there are so many.</param>
    public TextBlock? NextBlock(bool hasQuotes, int leastLines = 1)
    {
        int end = 0;
        int lines = 0;
        for (int wanted = BlockLength; lines < leastLines; wanted *= 2)
        {
            HasEnded = !Fill(wanted);
            end = HasEnded ? _length : EndOfLastLine(hasQuotes);
            lines = LinesIn(end);
            if (HasEnded || _length > 2 * ReadLimits.RowLength)
            {
                break;
            }
        }

        if (_length == 0)
        {
            return null;
        }

        end = end > 0 ? end : _length;
        var block = new TextBlock(new(_buffer, 0, end), _line);
        _line += lines;
        _buffer.AsSpan(end.._length).CopyTo(_buffer);
        _length -= end;
        return block;
    }

    /// <summary>A reader that finds a mark goes on to hide bad bytes, so it is only asked for the name.</summary>
    private static StreamReader ReaderOf(InputFile file)
    {
        using var probe = new StreamReader(
            file.Open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        file.Unpacking(probe.Peek);
        bool isMarked = probe.CurrentEncoding != Encoding.Latin1;
        Encoding encoding = EncodingNamed(isMarked ? probe.CurrentEncoding.WebName : file.Files.Encoding);
        return new(file.Open(), encoding, detectEncodingFromByteOrderMarks: false, BlockLength, leaveOpen: true);
    }

    private static Encoding EncodingNamed(string? name)
    {
        try
        {
            var fallback = new DecoderReplacementFallback($"{Undecodable}");
            EncodingProvider? codePages = name is null ? null : CodePagesEncodingProvider.Instance;
            return codePages?.GetEncoding(name!, EncoderFallback.ExceptionFallback, fallback)
                ?? Encoding.GetEncoding(name ?? "utf-8", EncoderFallback.ExceptionFallback, fallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"{Quote(name)} is not an encoding, such as windows-1252 or utf-16.");
        }
    }

    /// <returns>Whether the text is that long.</returns>
    private bool Fill(int length)
    {
        int start = _length;
        Array.Resize(ref _buffer, Math.Max(length, _buffer.Length));
        _length += file.Unpacking(() => _reader.ReadBlock(_buffer, start, Math.Max(0, length - start)));
        file.ReportProgress();
        if (_buffer.AsSpan(start.._length).IndexOfAny(Undecodable, '\0') is >= 0 and var bad)
        {
            string encoding = _reader.CurrentEncoding.WebName.ToUpperInvariant();
            string other = _buffer[start + bad] == '\0' ? "utf-16" : "windows-1252";
            throw new InvalidDataException(
                Invariant($"{file.Name}, line {_line + LinesIn(start + bad)}: this is not {encoding} text. If it has ")
                + $"another encoding, and no byte-order mark, name that, as with --encoding {other}. The other formats "
                + "that RGtd reads are Parquet, HDF5, .npy, .npz and gzip.");
        }

        return _length >= length;
    }

    /// <summary>0 if no line has ended. A last \r is left, since its \n may be yet to come.</summary>
    private int EndOfLastLine(bool hasQuotes)
    {
        ReadOnlySpan<char> text = _buffer.AsSpan(0, _length - (_buffer[_length - 1] == '\r' ? 1 : 0));
        int quotes = hasQuotes ? text.Count('"') : 0;
        while (text.LastIndexOfAny('\n', '\r') is >= 0 and var last)
        {
            quotes -= hasQuotes ? text[last..].Count('"') : 0;
            if (quotes % 2 == 0)
            {
                return last + 1;
            }

            text = text[..last];
        }

        return 0;
    }

    private int LinesIn(int length)
    {
        ReadOnlySpan<char> text = _buffer.AsSpan(0, length);
        return text.Count('\n') + (text.Contains('\r') ? text.Count('\r') - text.Count("\r\n") : 0);
    }
}
