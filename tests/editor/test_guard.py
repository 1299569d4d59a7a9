"""Who gets in, tried on an editor that the test starts itself."""

import psutil

from flowsheet.editor.folder import LARGEST_UPLOAD
from tests.editor.running import running_editor

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec_WebSocket_Version": "13",
    "Sec_WebSocket_Key": "dGhlIHNhbXBsZSBub25jZQ==",
}


# One test, as each worker would else start an editor of its own.
def test_only_its_own_user_gets_in(tmp_path):
    with running_editor(tmp_path) as editor:
        own, foreign = f"http://{editor.host}", "http://example.invalid"
        (listening,) = psutil.Process(editor.process.pid).net_connections("inet")
        assert listening.laddr.ip == "127.0.0.1"
        assert len(editor.token) >= 32

        assert editor.get(editor.address, Cookie=None)[0] == 200
        for path in ("/", "/brief", "/case?file=a.toml", "/static/sheet.js", "/report/0"):
            assert editor.get(path)[0] in (200, 404)
            assert editor.get(path, Cookie=None)[0] == 403
        assert editor.get("/?token=wr%C3%B6ng", Cookie=editor.cookie + "x")[0] == 403

        for headers in (
            {"Host": "example.invalid"},
            {"Host": editor.host.replace("127.0.0.1", "127.0.0.1.example.invalid")},
            {"Origin": foreign},
            {"Origin": "null"},
            {"Origin": "http://127.0.0.1:1"},
        ):
            assert editor.get(editor.address, **headers)[0] == 403, headers
        assert editor.get("/", Sec_Fetch_Site="same-site")[0] == 403

        assert editor.get(SOCKET, **UPGRADE, Origin=own)[0] == 101
        for headers in (
            {"Origin": foreign},
            {"Origin": None},
            {"Origin": own, "Cookie": None},
            {"Origin": foreign, "Host": "example.invalid"},
        ):
            assert editor.get(SOCKET, **UPGRADE, **headers)[0] == 403, headers

        assert editor.get("/", "POST")[0] == 403
        for too_much in (
            {"Content_Length": str(2 * LARGEST_UPLOAD)},
            {"Transfer_Encoding": "chunked"},
        ):
            assert editor.get("/", "POST", Origin=own, **too_much)[0] == 413
        assert editor.get("/static/../server.py")[0] == 404
        assert b"outside the folder" in editor.get("/case?file=../a.toml")[1]
    assert list(tmp_path.iterdir()) == []
