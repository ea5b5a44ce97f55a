"""Order lists for the tests of uploads, rules and plants, and a way to send them."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

# Only columns of values: 12 cars, of which 4 are electric and 5 are vans.
VALUES = """Order,Model,Engine,Trim,Options,Finish
A01,Van,EV,Old,S1 S2,N1
A02,Van,EV,New,S1,N1
A03,Van,Petrol,Old,S2,N2
A04,Van,Petrol,New,S1 S3,N2
A05,Van,Diesel,New,S3,N1
A06,Saloon,EV,Black and white,S1 S2 S3,N1
A07,Saloon,EV,New,S2,N2
A08,Saloon,Petrol,New,S2 S3,N2
A09,Saloon,Petrol,Old,S1,N1
A10,Coupé,Petrol,New,S3,N1
A11,Coupé,Diesel,New,S2,N2
A12,Coupé,Diesel,New,S1,N2
"""
NEXT_DAY = VALUES.replace("A0", "B0").replace("A12,Coupé,Diesel,New,S1,N2\n", "")
WITH_STATUS = """Order,Sunroof (1/2),Finish,Status
A1,1,N1,open
A2,0,N1,cancelled
A3,0,N2,open
A4,1,N2,open
A5,1,N1,cancelled
A6,0,N2,open
"""
EV_APART = {"cars": "Engine = EV", "at_most": 1, "in_any": 3, "priority": "hard"}
RULES_CSV = "Cars,At most,In any,Priority\nEngine = EV,1,3,hard\n"


def send(client, path, text, **fields):
    """Post a list as a file. Bytes are sent as further files, and lists and mappings as JSON."""
    form = {"file": SimpleUploadedFile("monday.csv", text.encode())}
    for name, value in fields.items():
        if isinstance(value, bytes):
            value = SimpleUploadedFile(f"{name}.csv", value)
        form[name] = json.dumps(value) if isinstance(value, list | dict) else value
    return client.post(path, form)
