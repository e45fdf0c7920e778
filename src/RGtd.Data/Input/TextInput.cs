using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace RGtd.Data;

/// <summary>Whole lines of a file.</summary>
/// <param name="Text">The lines.</param>
/// <param name="Line">The number of the first, from 1.</param>
internal sealed record TextBlock(string Text, long Line);

/// <summary>
/// The one place where bytes become text: as UTF-8, or as a byte-order mark or the user says. Anything else is refused.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The file owns the stream, and the reader leaves it open.")]
internal sealed class TextInput(InputFile file)
{
    private const int BlockLength = 1 << 18;

    // This is no character, so it can stand for bytes that are none.
    private const char Undecodable = '\uFFFF';

    private readonly StreamReader _reader = new(
        file.Open(),
        file.Files.EncodingWith(new DecoderReplacementFallback($"{Undecodable}")),
        detectEncodingFromByteOrderMarks: true,
        bufferSize: 1 << 16,
        leaveOpen: true);

    private char[] _buffer = [];
    private int _length;
    private long _line = 1;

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
        for (int wanted = BlockLength; end == 0; wanted *= 2)
        {
            bool hasMore = Fill(wanted) && _length <= 2 * ReadLimits.RowLength;
            end = hasMore ? EndOfLastLine(hasQuotes) : _length;
            if (_length == 0)
            {
                return null;
            }

            end = hasMore && LinesIn(end) < leastLines ? 0 : end;
        }

        var block = new TextBlock(new(_buffer, 0, end), _line);
        _line += LinesIn(end);
        _buffer.AsSpan(end.._length).CopyTo(_buffer);
        _length -= end;
        return block;
    }

    /// <returns>Whether the text is that long.</returns>
    private bool Fill(int length)
    {
        int start = _length;
        Array.Resize(ref _buffer, Math.Max(length, _buffer.Length));
        _length += file.Unpacking(() => _reader.ReadBlock(_buffer, start, Math.Max(0, length - start)));
        if (_buffer.AsSpan(start.._length).IndexOfAny(Undecodable, '\0') is >= 0 and var bad)
        {
            string other = _buffer[start + bad] == '\0' ? "utf-16" : "windows-1252";
            throw new InvalidDataException(
                Invariant($"{file.Name}, line {_line + LinesIn(start + bad)}: this is not {file.Files.Encoding ?? "UTF-8"} ")
                + $"text. If it has another encoding, name that, as with --encoding {other}. The other formats that RGtd "
                + "reads are Parquet, HDF5, .npy, .npz and gzip.");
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
